"""Made-up data in the shapes of files that people bring, and what each must read as."""

from pathlib import Path

SAMPLES = Path(__file__).with_name("samples")
FIELD = [(0, 0), (55, 8), (112, 3), (20, 60), (78, 52)]
DRIVE = [(400, -62), (1200, -71), (1500, -74), (1900, -77)]
BENCH = [(1, 58), (2, 75), (3, 87), (5, 100)]


def saved(folder, content, name="data.csv"):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def lines(form, points, *above):
    """A file with a row for each point: `form` has {x}, {y} and its number {n}."""
    rows = (form.format(x=x, y=y, n=n, km=x / 1000) for n, (x, y) in enumerate(points, 1))
    return "\n".join([*above, *rows]) + "\n"
