"""Opens a file by its content: text, a workbook, JSON, GeoJSON, GPX or KML."""

import io
import json
import math
import re
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from wusn_core.errors import InputError
from wusn_core.files.cells import Exact, Row, Sheet
from wusn_core.files.delimited import records, split_text
from wusn_core.files.text import decode, read_bytes

MAX_BYTES = 10_000_000
MAX_UNPACKED_BYTES = 100_000_000
MAX_CELLS = 5_000_000
_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def open_sheets(path: Path, most_rows: int) -> list[Sheet]:
    """Each sheet of a workbook or set of a digitiser's project; any other file is one sheet."""
    raw = read_bytes(path, MAX_BYTES)
    if raw.startswith((_ZIP, _OLD_EXCEL)):
        return _workbook(raw, path)
    text, code_page = decode(raw, path)
    if re.match(r'\s*(\[\s*)?\{\s*"|\s*\[\s*\[', text):
        sheets = _json(text, path)
    elif re.match(r"\s*<[?!a-zA-Z]", text):
        sheets = [_xml(text, path)]
    else:
        sheets = [split_text(text, str(path), most_rows)]
    for sheet in sheets if code_page else ():
        sheet.notes.append(f"assumed the encoding {code_page}")
    return sheets


def _cell(value: Any) -> str:
    if type(value) in (int, float) and (isinstance(value, int) or math.isfinite(value)):
        return Exact(repr(value).removesuffix(".0"))
    return "" if value is None else " ".join(str(value).split())


def _workbook(raw: bytes, path: Path) -> list[Sheet]:
    from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

    sheets = []
    try:
        if raw.startswith(_ZIP):
            _refuse_if_vast(zipfile.ZipFile(io.BytesIO(raw)), path)
        book = CalamineWorkbook.from_filelike(io.BytesIO(raw))
        for about in book.sheets_metadata:
            if about.visible == SheetVisibleEnum.Visible:
                values = book.get_sheet_by_name(about.name).to_python(skip_empty_area=False)
                source = f"{path}, sheet {about.name}"
                sheets.append(Sheet(source, list(_sheet_rows(values)), about.name, "row"))
    except (CalamineError, zipfile.BadZipFile, zlib.error, RuntimeError, EOFError) as error:
        raise InputError(
            f"{path}: not a text file, nor a workbook that can be read ({error}). Save it as CSV."
        ) from None
    return sheets


def _refuse_if_vast(archive: zipfile.ZipFile, path: Path) -> None:
    """A sheet is loaded as one rectangle, so a stray cell in its far corner would fill memory."""
    if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise InputError(f"{path}: unpacks to more than the limit of {MAX_UNPACKED_BYTES:,} bytes.")
    for name in archive.namelist():
        if name.endswith(".xml") and "worksheets/" in name:
            cells = re.findall(rb'[<:]c r="([A-Z]+)(\d{1,9})"[^>]*(?<!/)>', archive.read(name))
            columns = max((26 ** (len(at) - 1) * (at[0] - 64) for at, _ in cells), default=0)
            if columns * max((int(row) for _, row in cells), default=0) > MAX_CELLS:
                raise InputError(f"{path}: a sheet spans over the limit of {MAX_CELLS:,} cells.")


def _sheet_rows(values: list[list[Any]]) -> Iterator[Row]:
    last = 0
    for number, row in enumerate(values, 1):
        if any(cells := [_cell(value) for value in row]):
            comment = "#" if re.match(r"#(?![A-Z/0]+[!?]?$)\s*\S", cells[0]) else ""
            cells[0] = cells[0][1:].strip() if comment else cells[0]
            yield Row(number, cells, comment=comment, after_gap=number > last + 1)
            last = number


def _json(text: str, path: Path) -> list[Sheet]:
    try:
        try:
            content = json.loads(text)
        except json.JSONDecodeError as error:
            if error.msg != "Extra data":
                raise
            content = [json.loads(line) for line in text.splitlines() if line.strip()]
        if isinstance(content, list):
            return [_entries(content, str(path))]
        if "datasetColl" in content:  # a WebPlotDigitizer project
            sets = {s["name"]: [p["value"] for p in s["data"]] for s in content["datasetColl"]}
            return [_entries(points, f"{path}, set {name}", name) for name, points in sets.items()]
        return [_geojson(content, path)]
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: not valid JSON ({error}).") from None
    except (LookupError, TypeError, AttributeError):
        raise InputError(
            f"{path}: this JSON is no GeoJSON, list of records or WebPlotDigitizer project."
        ) from None


def _entries(entries: list[Any], source: str, name: str = "") -> Sheet:
    numbered = list(enumerate(entries, 1))
    if all(isinstance(entry, list) for entry in entries):
        return Sheet(source, [Row(n, list(map(_cell, e))) for n, e in numbered], name, "point")
    named = ((n, {key: _cell(value) for key, value in e.items()}) for n, e in numbered)
    return records(named, source, "record")


def _geojson(content: dict[str, Any], path: Path) -> Sheet:
    features = content["features"] if content["type"] == "FeatureCollection" else [content]
    points, others = [], 0
    for number, feature in enumerate(features, 1):
        shape = feature.get("geometry", feature) or {"type": "Point", "coordinates": []}
        for part in shape.get("geometries", [shape]):
            if part["type"] in ("Point", "MultiPoint"):
                places = [part["coordinates"]] if part["type"] == "Point" else part["coordinates"]
                points += [(number, list(map(_cell, place[:2]))) for place in places]
            else:
                others += 1
    system = str(((content.get("crs") or {}).get("properties") or {}).get("name", "CRS84"))
    if re.search(r"\b(3857|900913|3395)$", system):
        raise InputError(f"{path}: {system} (Mercator) stretches lengths. Export it in WGS 84.")
    sheet = _places(points, others, path, "feature")
    beyond = any(abs(float(c)) > 360 for _, cells in points for c in cells if isinstance(c, Exact))
    if beyond and not system.endswith(("CRS84", "4326")):
        sheet.rows[0].cells = ["x", "y"]
        sheet.warnings.append(f"{path}: its coordinates in {system} were taken to be metres.")
    return sheet


def _xml(text: str, path: Path) -> Sheet:
    unknown = InputError(f"{path}: this markup is neither GPX nor KML. Save the table as CSV.")
    if "<!DOCTYPE" in text.upper():
        raise unknown
    try:
        root = ElementTree.fromstring(text.strip())
    except ElementTree.ParseError as error:
        raise InputError(f"{path}: not valid XML ({error}).") from None
    kind = root.tag.rpartition("}")[2]
    if kind == "gpx":
        marks = root.findall(".//{*}wpt") or root.findall(".//{*}rtept")
        if not marks:
            raise InputError(f"{path}: it has no waypoint. A track is not a list of places.")
        places = [[mark.get("lon", ""), mark.get("lat", "")] for mark in marks]
        others = len(root.findall(".//{*}trk"))
    elif kind == "kml":
        marks = root.findall(".//{*}Point")
        places = [mark.findtext("{*}coordinates", "").split(",")[:2] for mark in marks]
        others = len(root.findall(".//{*}LineString") + root.findall(".//{*}Polygon"))
    else:
        raise unknown
    points = [(n, [cell.strip() for cell in place]) for n, place in enumerate(places, 1)]
    return _places(points, others, path, "point")


def _places(points: list[tuple[int, list[str]]], others: int, path: Path, noun: str) -> Sheet:
    if not points:
        raise InputError(f"{path}: it holds no point{', only lines or areas' * bool(others)}.")
    rows = [Row(0, ["longitude", "latitude"]), *(Row(number, cells) for number, cells in points)]
    notes = [f"skipped {others} line{'s or areas' if others > 1 else ' or area'}"] * bool(others)
    return Sheet(str(path), rows, noun=noun, notes=notes)
