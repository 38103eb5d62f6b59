import pytest
from hypothesis import given
from hypothesis import strategies as st

from wusn_core.errors import InputError
from wusn_core.files import table
from wusn_core.files.table import read_points

POINTS = [(1.5, -20.25), (2.0, -30.5), (1200.0, 4.0)]
CLEAN = "x,y\n1.5,-20.25\n2,-30.5\n1200,4\n"


def read(folder, content, **options):
    path = folder / "data.csv"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_points(path, **options)


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-16-be"),
        ("Messung für Höhle\n" + CLEAN).encode("cp1252"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", "   "),
        CLEAN.replace(",", " , "),
        CLEAN.replace(",", ";").replace(".", ","),
        "sep=;\n" + CLEAN.replace(",", ";"),
        "Run 3, tunnel 2\n\n" + CLEAN,
        "Survey,2024\n" + CLEAN,
        "2024,\n" + CLEAN,
        CLEAN.replace("\n", "\n,\n\n"),
        CLEAN.upper(),
        CLEAN.removeprefix("x,y\n"),
        CLEAN.replace("x,y", "Distance (m),Power (dBm)"),
        CLEAN.replace("x,y", "x,y\nm,dBm"),
        CLEAN.replace("-", "\u2212"),
        "# synthetic\n" + CLEAN.replace("\n", ",\n"),
        'x,y\n"1,5","-20,25"\n2,"-30,5"\n1200,4',
        'x,y\n1.5,-20.25\n2,-30.5\n"1,200",4',
        "x;y\n1,5;-20,25\n2;-30,5\n1.200,0;4",
        "id,Y (m),X (m)\n1,-20.25,1.5\n2,-30.5,2\n3,4,1200",
        "name,east,north\nA,1.5,-20.25\nB,2,-30.5\nC,1200,4",
    ],
)
def test_a_file_as_people_save_it_gives_the_clean_result(tmp_path, content):
    assert read(tmp_path, content) == POINTS


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("x;y\n1,250;3\n2,500;4", r"line 2: 1,250 may be 1.250 or 1250"),
        ("x;y\n1,5;3\n2.5;4", r"line 3: 2.5 has '\.'"),
        ("x,y\n1,5,3,5\n2,5,4,5", "line 2: more cells than the header"),
        ("1,5,3,5\n2,5,4,5", "line 1: more than two columns"),
        ("x,y\n1,n/a\n2,3\n4,5", "line 2: column 2 holds 'n/a'"),
        ("x,y\n1,\n2,\n4,5\n6,7", "line 2: column 2 is empty"),
        ("1,2O\n2,3\n4,5", "line 1: column 2 holds '2O'"),
        ("x,y\n1,2\n#N/A,3\n4,5", "line 3: column 1 holds '#N/A'"),
        ("x,y\n#DIV/0!,3\n4,5", "line 2: column 1 holds '#DIV/0!'"),
        ("x,y\n1,2\n3", "line 3: column 2 is empty"),
        ("x,y\n1,2\n3,1e999", "line 3: 1e999 is too large"),
        ("", "no row holds two numbers"),
        (b"PK\x03\x04\x00\x00\x81\x00\x00\x00\x00", "not a text file"),
    ],
)
def test_what_is_ambiguous_or_damaged_is_reported_with_its_line(tmp_path, content, message):
    with pytest.raises(InputError, match=rf"data\.csv.*{message}"):
        read(tmp_path, content)


def test_options_settle_what_the_file_leaves_open(tmp_path):
    assert read(tmp_path, "1,250;3", decimal="comma") == [(1.25, 3)]
    assert read(tmp_path, "1,250;3", decimal="point") == [(1250, 3)]
    assert read(tmp_path, "t,d,P\n0,1,2", columns=("D", "p")) == [(1, 2)]
    with pytest.raises(InputError, match="line 3: repeats the point of line 1"):
        read(tmp_path, "1,2\n3,4\n1,2", distinct=True)


def test_limits(tmp_path):
    with pytest.raises(InputError, match="100,000 rows"):
        read(tmp_path, "1,2\n" * (table.MAX_ROWS + 1))
    with pytest.raises(InputError, match="larger than the limit"):
        read(tmp_path, b" " * (table.MAX_BYTES + 1))


@given(
    st.lists(st.tuples(*[st.floats(-1e9, 1e9)] * 2), min_size=1, max_size=8),
    st.sampled_from([(",", "."), (";", ","), ("\t", ","), ("\t", "."), (" ", ".")]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
)
def test_any_numbers_survive_any_dialect(tmp_path_factory, points, dialect, encoding):
    text = "\r\n".join(
        dialect[0].join(f"{v:.17e}".replace(".", dialect[1]) for v in p) for p in points
    )
    assert read(tmp_path_factory.mktemp("table"), text.encode(encoding)) == points
