"""Reads the exports for cutters, garment CAD, plotters and projectors with code that shares nothing with ours.

    python machines.py BINARY [FOLDER]

Every copy is pinned, so the place of each outline, notch and drill hole is known beforehand. FOLDER holds patterns/ with
Gerber's own files and instances/commercial/, where those are at hand.
"""

import json
import math
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import ezdxf
import pikepdf
from ezdxf import recover
from ezdxf.addons.hpgl2 import api as hpgl
from shapely import LineString, MultiLineString, Point, Polygon, box, unary_union

Place = tuple[float, float]
Line = list[Place]
TOLERANCE_MM = 0.1
WIDTH_MM = 900
NAME = "Front*M0*ü"
OUTLINE: Line = [(0, 0), (1700, 0), (1700, 200), *[(1500 - 300 * math.sin(k / 20), 100 + 300 * math.cos(k / 20)) for k in range(9)], (0, 400)]
CUT_OUT: Line = [(300, 200), (360, 200), (330, 260)]
DRILLS: dict[Place, float] = {(900, 100): 3, (1000, 300): 8}
DEPTH, NOTCH_WIDTH = 6, 4
# Along the lower edge: each notch's x, its layer, its width, and its line as offsets from its place on the edge.
NOTCHES: list[tuple[float, str, float | None, Line]] = [
    (100, "4", None, [(0, 0), (0, 6)]),
    (200, "4", 4, [(-2, 0), (0, 6), (2, 0)]),
    (300, "80", 4, [(0, 0), (0, 6), (-2, 6), (2, 6)]),
    (400, "81", 4, [(-2, 0), (-2, 6), (2, 6), (2, 0)]),
    (500, "82", 4, [(0, 0), (0, 6), (-4, 0)]),
]
# The lower left corner of each copy's box, and its turn. The first two share their long edge, and the last is mirrored.
PINS = [(10, 0, 180), (10, 400, 0), (3700, 450, 0)]


def placed(copy: int, points: Iterable[Place]) -> Line:
    left, bottom, turn = PINS[copy]
    return [(left + (1700 - x if turn else x), bottom + (400 - y if turn or copy == 2 else y)) for x, y in points]


def closed(ring: Line) -> Line:
    return [*ring, ring[0]]


def notch_lines() -> list[Line]:
    return [placed(copy, [(x + dx, dy) for dx, dy in line]) for copy in range(3) for x, _, _, line in NOTCHES]


def write_pattern(path: Path) -> None:
    document = ezdxf.filemanagement.new("R12")
    block = document.blocks.new("FRONT")
    for text in (f"Piece Name: {NAME}", "Size: M", "Quantity: 2,1"):
        block.add_text(text, dxfattribs={"layer": "1"})
    block.add_polyline2d(OUTLINE, close=True, dxfattribs={"layer": "1"})
    block.add_polyline2d(CUT_OUT, close=True, dxfattribs={"layer": "11"})
    block.add_line((500, 200), (800, 200), dxfattribs={"layer": "7"})
    for x, layer, width, _ in NOTCHES:
        block.add_point((x, 0, DEPTH), dxfattribs={"layer": layer, "angle": 90} | ({"thickness": width} if width else {}))
    for (x, y), diameter in DRILLS.items():
        block.add_point((x, y, diameter), dxfattribs={"layer": "13"})
    document.modelspace().add_blockref("FRONT", (0, 0))
    document.modelspace().add_text("Units: METRIC", dxfattribs={"layer": "1"})
    document.saveas(path)


def check_lines(found: list[Line], expected: list[Line], may_lack: Any = None, tolerance: float = TOLERANCE_MM) -> None:
    """Each set lies within the tolerance of the other."""
    ours, theirs = MultiLineString(found), MultiLineString(expected)
    missing = theirs.difference(ours.buffer(tolerance))
    assert (missing.difference(may_lack) if may_lack else missing).is_empty, f"not found: {missing.wkt[:300]}"
    assert (extra := ours.difference(theirs.buffer(tolerance))).is_empty, f"found besides: {extra.wkt[:300]}"


def check_places(found: list[Place], expected: list[Place], tolerance: float = TOLERANCE_MM) -> None:
    assert len(found) == len(expected), (found, expected)
    assert all(min(math.dist(place, other) for other in found) <= tolerance for place in expected), (found, expected)


def rings(ring: Line) -> list[Line]:
    return [closed(placed(copy, ring)) for copy in range(3)]


def drills(keep: Iterable[Place] = DRILLS) -> list[Place]:
    return [place for copy in range(3) for place in placed(copy, keep)]


def all_cuts() -> list[Line]:
    return rings(OUTLINE) + rings(CUT_OUT) + notch_lines()


@dataclass
class Cutter:
    cuts: list[Line] = field(default_factory=list)
    drills: dict[str, list[Place]] = field(default_factory=lambda: {"M43": [], "M44": []})
    labels: list[tuple[Place, str]] = field(default_factory=list)
    travel: float = 0
    pieces: int = 0


def run_cutter(path: Path) -> Cutter:
    text = path.read_text("ascii")
    assert text.startswith("H1*") and text.endswith("*M0*") and text == text.upper() and text.isprintable()
    blocks, cutter, step, head, is_down = text.split("*")[:-2], Cutter(), 0.254, (0.0, 0.0), False
    while blocks:
        block = blocks.pop(0)
        if block == "M31":
            block = blocks.pop(0) + "M31"
        if move := re.fullmatch(r"X(\d+)Y(\d+)(M31)?", block):
            before, head = head, (int(move[1]) * step, int(move[2]) * step)
            if is_down:
                assert math.dist(before, head) <= 60 * 25.4 and not move[3]
                cutter.cuts.append([before, head])
            else:
                cutter.travel += math.dist(before, head)
            if move[3]:
                cutter.labels.append((head, blocks.pop(0)))
                blocks = blocks[1:] if blocks[0].endswith("M31") else blocks
        elif block in ("M14", "M15"):
            is_down = block == "M14"
        elif block in cutter.drills:
            assert not is_down
            cutter.drills[block].append(head)
        elif block in ("G70", "G71"):
            step = 0.1 if block == "G71" else 0.0254
        elif block == "M20":
            blocks.pop(0)
        elif re.fullmatch(r"N\d+", block):
            cutter.pieces += 1
        else:
            assert block in ("H1", "M70", "D2") or (block == "M19" and is_down and blocks[1] == "M15"), block
    return cutter


def check_cutter(path: Path, labels: int, tolerance: float = TOLERANCE_MM) -> Cutter:
    cutter = run_cutter(path)
    # The outline goes round a notch, and not across its mouth.
    mouths = unary_union([LineString([line[0], line[-1]]).buffer(0.2) for line in notch_lines() if line[0][1] == line[-1][1]])
    check_lines(cutter.cuts, all_cuts(), mouths, tolerance)
    check_places(cutter.drills["M43"] + cutter.drills["M44"], drills(), tolerance)
    assert cutter.pieces == 3 and len(cutter.labels) == labels
    for place, text in cutter.labels:
        assert text.startswith("FRONT+M0+U M (") and any(Polygon(ring).contains(Point(place)) for ring in rings(OUTLINE))
    return cutter


def entities(path: Path) -> list[list[tuple[int, str]]]:
    lines = path.read_text("latin-1").splitlines()
    found: list[list[tuple[int, str]]] = []
    for code, value in zip(map(int, lines[::2]), lines[1::2]):
        found += [[]] * (code == 0)
        found[-1] = [*found[-1], (code, value)]
    return found


def structure(path: Path) -> tuple[list[str], set[tuple[str, str]], set[str], set[tuple[str, int]]]:
    """Its sections, which entities are on which layers, the keys of its style text, and which entities have which codes."""
    all_entities = entities(path)
    sections = [dict(entity)[2] for entity in all_entities if entity[0][1] == "SECTION"]
    assert all_entities[0] == [(0, "SECTION"), (2, "HEADER")], "the header is not empty"
    layers = {(entity[0][1], dict(entity).get(8, "")) for entity in all_entities}
    loose = all_entities[all_entities.index([(0, "SECTION"), (2, "ENTITIES")]) :]
    keys = {dict(entity)[1].split(":")[0] for entity in loose if entity[:2] == [(0, "TEXT"), (8, "1")]}
    return sections, layers, keys, {(entity[0][1], code) for entity in all_entities for code, _ in entity}


def check_garment_dxf(path: Path, is_astm: bool) -> None:
    sections, layers, keys, _ = structure(path)
    assert sections == ["HEADER", "BLOCKS", "ENTITIES"] and all(layer.isdigit() for _, layer in layers if layer)
    assert {"Style Name", "Creation Date", "Creation Time", "Author", "Sample Size", "Units"} <= keys
    document, auditor = recover.readfile(path)
    assert not auditor.has_errors
    blocks = [document.blocks[insert.dxf.name] for insert in document.modelspace().query("INSERT")]

    def on(kind: str, *names: str) -> list[Any]:
        return [entity for block in blocks for entity in block.query(kind) if entity.dxf.layer in names]

    def lines(layer: str) -> list[Line]:
        return [closed([(at.x, at.y) for at in line.points()]) for line in on("POLYLINE", layer) if line.is_closed]

    def places(*names: str) -> list[Place]:
        return [(point.dxf.location.x, point.dxf.location.y) for point in on("POINT", *names)]

    names = [text.dxf.text for text in on("TEXT", "1") if text.dxf.text.startswith("Piece Name")]
    assert len(set(names)) == len(on("LINE", "7")) == 3, names
    for layer, ring in [("1", OUTLINE), ("11", CUT_OUT), *[("84", OUTLINE), ("86", CUT_OUT)] * is_astm]:
        check_lines(lines(layer), rings(ring))
    corners = [corner for line in lines("1") + lines("11") for corner in line[1:]]
    check_places(places("2", "3"), corners)
    assert places("3") and all(min(math.dist(at, corner) for corner in corners) < 1e-4 for at in places("4"))
    check_places(places("13"), drills())
    notches = on("POINT", "4", "80", "81", "82")
    assert len(notches) == 3 * len(NOTCHES)
    for line, (_, layer, width, _) in zip(notch_lines(), NOTCHES * 3):
        [notch] = [it.dxf for it in notches if math.dist(it.dxf.location.vec2, line[0]) < 3 and tip_of(it.dxf).distance(LineString(line)) < 0.1]
        is_slit = width is None or (layer == "80" and not is_astm)
        assert notch.layer == (layer if is_astm else "4") and abs(notch.thickness) == (0 if is_slit else NOTCH_WIDTH)


def tip_of(notch: Any) -> Point:
    x, y, depth = notch.location
    return Point(x + depth * math.cos(math.radians(notch.angle)), y + depth * math.sin(math.radians(notch.angle)))


def check_like_gerbers(ours: Path, theirs: list[Path]) -> None:
    """Gerber's files at hand have no cut-outs, drill holes, other notches or annotation, so those layers are let through."""
    (sections, layers, keys, codes), real = structure(ours), [structure(path) for path in theirs]
    assert sections == real[0][0] and keys == real[0][2], (sections, keys ^ real[0][2])
    unseen = {pair for pair in layers if all(pair not in other[1] for other in real)}
    assert {layer for _, layer in unseen} <= {"11", "13", "15", "80", "81", "82", "86"}, unseen
    assert codes <= set().union(*(other[3] for other in real)), codes


def circle_centres(lines: list[Line]) -> list[Place]:
    parts = unary_union([LineString(line).buffer(0.5) for line in lines]).geoms
    return [box(*part.bounds).centroid.coords[0] for part in parts if part.bounds[2] - part.bounds[0] < 10]


def check_plot(path: Path, cut_pen: int, mark_pen: int, is_astm: bool) -> None:
    data, by_pen = path.read_bytes(), dict[int, list[Line]]()
    # ezdxf waits for the escape that puts a printer into HP-GL/2.
    for _, properties, record in hpgl.record_plotter_output(b"\x1b%1B" + data, hpgl.MergeControl.NONE).recordings():
        by_pen.setdefault(properties.pen_index, []).append([(at.x / 40 - 40, at.y / 40) for at in record.vertices()])
    commands = set(re.findall(rb"(?:^|[;\n])([A-Z]{2})", re.sub(rb"LB[^\x03]*\x03", b"LB", data)))
    if is_astm:
        assert data.startswith(b'IN;CO"ASTMD6959') and data.endswith(b"\x1c") and set(by_pen) == {1}
        assert commands <= set(b"IN CO PA DT LM SP LT PU PD DI SI LB".split()), commands
        assert MultiLineString(all_cuts()).difference(MultiLineString(by_pen[1]).buffer(TOLERANCE_MM)).is_empty
    else:
        assert data.endswith(b"SP0;PG;\n")
        check_lines(by_pen[cut_pen], all_cuts())
        check_places(circle_centres(by_pen[mark_pen]), drills())
    farthest = 0.0
    for x in (int(steps) / 40 for steps in re.findall(rb"P[UD](\d+),", data)):
        farthest = max(farthest, x)
        assert farthest - x < 1700 + 500, "the roll is wound back by more than a piece and a stretch"


def pdf_layers(path: Path) -> dict[str, list[Line]]:
    """In the marker's millimetres, once the page is known to show them at that scale."""
    assert subprocess.run(["qpdf", "--check", path], capture_output=True).returncode == 0, f"qpdf refuses {path.name}"
    with pikepdf.open(path) as pdf:
        [page] = pdf.pages
        matrices = [list(map(float, step.operands)) for step in pikepdf.parse_content_stream(page, "cm")]
        assert math.isclose(math.prod(matrix[0] for matrix in matrices), 72 / 25.4, rel_tol=1e-6)
        assert pdf.pdf_version == "2.0" and all(len(bytes(part)) >= 16 for part in pdf.trailer.ID)
        assert all(key in page.Resources.Font.F0 for key in ("/FirstChar", "/LastChar", "/Widths", "/FontDescriptor"))
        [marker] = page.Resources.XObject.as_dict().values()
        listed = [str(layer.Name) for layer in pdf.Root.OCProperties.D.Order]
        layers: dict[str, list[Line]] = {name: [] for name in listed}
        for step in pikepdf.parse_content_stream(marker, "BDC m l h"):
            operands, operator = step.operands, step.operator
            if str(operator) == "BDC":
                lines = layers[str(marker.Resources.Properties[str(operands[1])].Name)]
            elif str(operator) == "h":
                lines[-1].append(lines[-1][0])
            else:
                lines += [[]] * (str(operator) == "m")
                lines[-1] = [*lines[-1], (float(operands[0]), float(operands[1]))]
    return layers


def svg_layers(path: Path) -> tuple[dict[str, list[Line]], dict[str, ElementTree.Element]]:
    root = ElementTree.parse(path).getroot()
    assert root.get("height") == f"{WIDTH_MM}mm" and root.get("viewBox", "").endswith(f" {WIDTH_MM}")
    groups = {group.get("{http://www.inkscape.org/namespaces/inkscape}label", ""): group for group in root}
    layers: dict[str, list[Line]] = {name: [] for name in groups}
    for name, group in groups.items():
        for part in (part for element in group for part in element.get("d", "").split("M")[1:]):
            line = [(float(x), WIDTH_MM - float(y)) for x, y in re.findall(r"([-\d.]+) ([-\d.]+)", part)]
            layers[name].append(closed(line) if part.endswith("Z") else line)
    return layers, groups


def check_layers(layers: dict[str, list[Line]]) -> None:
    for name, expected in [("Cut lines", rings(OUTLINE)), ("Cut-outs", rings(CUT_OUT)), ("Notches", notch_lines())]:
        check_lines(layers[name], expected)


def check_grid(lines: list[Line], side: float) -> None:
    places = sorted(line[0][0] for line in lines if line[0][0] == line[1][0])
    assert len(places) > 5000 / side and all(abs(place - side * rank) < 0.01 for rank, place in enumerate(places))


def check_splices(marks: list[Line]) -> None:
    """Each piece is whole in the old roll, which reaches the splice's end, or in the new one from its start."""
    boxes = [Polygon(ring).bounds for ring in rings(OUTLINE)]
    assert marks and all(right <= mark[-1][0] or left >= mark[0][0] for mark in marks for left, _, right, _ in boxes)


def check_real_files(binary: str, shared: Path, folder: Path) -> None:
    for standard in ("aama", "astm"):
        real = sorted((shared / "patterns").glob(f"g_gerber_{standard}_*.dxf"), key=lambda path: "leggings" not in path.name)
        check_like_gerbers(folder / f"marker.{standard}.dxf", real)
    trousers, out = shared / "instances/commercial/gemini_trousers.json", folder / "trousers.cut"
    subprocess.run([binary, "nest", trousers, "--quiet", "--work", "5", "--threads", "2", "-o", out], check=True)
    cutter = run_cutter(out)
    print(f"the knife travels {cutter.travel / 1000:.1f} m raised over the trousers, with {len(cutter.labels)} labels")
    assert cutter.travel <= 36_000 and cutter.pieces == sum(item["demand"] for item in json.loads(trousers.read_text())["items"])


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        binary, folder = sys.argv[1], Path(scratch)
        write_pattern(folder / "front.dxf")

        def export(ending: str, *flags: str) -> Path:
            pins = [f"--pin={NAME}:{x}:{y}:{turn}" for x, y, turn in PINS]
            rules = ["--width", str(WIDTH_MM), "--splices", "2m", "--work", "0.01", "--quiet", *pins, *flags]
            path = folder / f"marker.{ending}"
            subprocess.run([binary, "nest", folder / "front.dxf", *rules, "-o", path], check=True, stdout=subprocess.DEVNULL)
            return path

        twice = check_cutter(export("cut"), 3)
        once = check_cutter(export("nc", "--shared-lines", "--labels=code-first", "--cutter-unit=0.001in"), 3)
        saved = sum(LineString(cut).length for cut in twice.cuts) - sum(LineString(cut).length for cut in once.cuts)
        assert 1650 < saved < 1700, saved
        by_size = check_cutter(export("iso", "--labels=with-angle", "--second-drill=5"), 3)
        check_places(by_size.drills["M44"], drills([(1000, 300)]))
        # A step of 0.254 mm can be no more exact than this.
        check_cutter(export("gbr", "--labels=none", "--cutter-unit=0.01in"), 0, 0.18)

        check_garment_dxf(export("aama.dxf"), False)
        check_garment_dxf(export("astm.dxf"), True)
        check_plot(export("plt", "--pens=5,6,2,2"), 5, 6, False)
        check_plot(export("plt", "--astm-plot"), 1, 1, True)

        for layers in (pdf_layers(export("pdf")), projected := pdf_layers(export("projector.pdf"))):
            check_layers(layers)
            check_places(circle_centres(layers["Drill holes"]), drills())
            check_splices(layers["Splices"])
        check_grid(projected["Calibration grid"], 100)
        for ending in ("a4.pdf", "report.pdf"):
            subprocess.run(["qpdf", "--check", export(ending)], check=True, stdout=subprocess.DEVNULL)

        layers, groups = svg_layers(export("projector.svg", "--projector-grid=4in", "--projector-line=3"))
        check_layers(layers)
        check_grid(layers["Calibration grid"], 101.6)
        check_places([(float(it.attrib["cx"]), WIDTH_MM - float(it.attrib["cy"])) for it in groups["Drill holes"]], drills())
        assert groups["Cut lines"].get("stroke-width") == "3" and float(groups["Labels"][0].attrib["font-size"]) > 30
        layers, groups = svg_layers(export("cut.svg"))
        check_layers(layers)
        assert len({groups[name].get("stroke") for name in ("Cut lines", "Cut-outs", "Notches")}) == 3

        if len(sys.argv) > 2:
            check_real_files(binary, Path(sys.argv[2]), folder)
    print("every outline, notch and drill hole is in its place in the machines' files")


if __name__ == "__main__":
    main()
