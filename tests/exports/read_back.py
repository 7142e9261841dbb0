"""Reads every export with programs that share no code with ours, and measures what they find.

    python read_back.py BINARY

The job is in inches, so a wrong scale shows, and its names hold all that could break a format.
"""

import json
import math
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path
from xml.etree import ElementTree

import ezdxf
import numpy as np
import pypdfium2 as pdfium
from ezdxf import recover
from ezdxf.addons.hpgl2 import api as hpgl
from ezdxf.entities.polyline import Polyline
from ezdxf.lldxf.encoding import decode_dxf_unicode
from PIL import Image, ImageDraw

Size = tuple[float, float]
NAMES = ['<b>&"it\'s"</b>', "a;PU;SP9;PD0,0;", "bell\x07\x03\nEOF", "前片 Спинка", r"50%%d ^J \U+0041 (x"]
SIDES_INCH = [(10, 4), (8, 6), (5, 5), (12, 3), (7, 2)]
COPIES = 2
WIDTH_MM = 20 * 25.4
SIZES_MM = sorted((length * 25.4, width * 25.4) for length, width in SIDES_INCH * COPIES)
POINTS_IN_A_MM = 72 / 25.4
PIXELS_IN_A_MM = 3


def job() -> dict[str, object]:
    """Right triangles: one that came out mirrored would have its right angle in the wrong corner."""
    pieces = [
        {"name": name, "quantity": COPIES, "points": [[0, 0], [length, 0], [0, width]]}
        for name, (length, width) in zip(NAMES, SIDES_INCH)
    ]
    return {"name": NAMES[0] + NAMES[3], "units": "in", "width": 20, "gap": 0.2, "pieces": pieces}


def check_triangles(rings: Iterable[Iterable[Size]], tolerance: float) -> None:
    sizes = []
    for ring in rings:
        corners = np.array(list(ring))
        low, high = corners.min(axis=0), corners.max(axis=0)
        assert np.linalg.norm(corners - low, axis=1).min() <= 2 * tolerance, f"mirrored: {corners}"
        sizes.append(tuple(high - low))
    assert len(sizes) == len(SIZES_MM), f"{len(sizes)} pieces"
    assert np.allclose(sorted(sizes), SIZES_MM, rtol=0, atol=tolerance), sorted(sizes)


def check_dxf(path: Path) -> None:
    _, auditor = recover.readfile(path)
    assert not auditor.has_errors and not auditor.has_fixes
    document = ezdxf.filemanagement.readfile(path)
    blocks = [document.blocks[insert.dxf.name] for insert in document.modelspace().query("INSERT")]
    outlines = [line for block in blocks for line in block if isinstance(line, Polyline) and line.dxf.layer == "1"]
    check_triangles(([(at.x, at.y) for at in line.points()] for line in outlines), 1e-4)
    texts = {decode_dxf_unicode(text.dxf.text) for block in blocks for text in block.query("TEXT")}
    assert all(f"Piece Name: {NAMES[index]}" in texts for index in (0, 1, 3, 4)), texts


def check_hpgl(path: Path) -> None:
    records = hpgl.record_plotter_output(path.read_bytes(), hpgl.MergeControl.NONE).recordings()
    rings: list[list[Size]] = []
    for _, properties, data in records:
        if properties.pen_index == 1:
            points = [(at.x / 40, at.y / 40) for at in data.vertices()]
            if rings and rings[-1][-1] == points[0]:
                rings[-1] += points[1:]
            else:
                rings.append(points)
    assert all(ring[0] == ring[-1] for ring in rings)
    check_triangles(rings, 0.05)


def check_picture(picture: Image.Image) -> None:
    """Counts and measures the regions that the black lines enclose."""
    assert abs(picture.height - WIDTH_MM * PIXELS_IN_A_MM) <= 1, picture.size
    dark = np.asarray(picture.convert("RGB")).max(axis=2) < 140
    regions = Image.fromarray(np.pad(np.where(dark, 0, 255).astype(np.uint8), 1, constant_values=255)).copy()
    ImageDraw.floodfill(regions, (0, 0), 0)
    areas = []
    while (unfilled := np.argwhere(np.asarray(regions) == 255)).size:
        ImageDraw.floodfill(regions, (int(unfilled[0][1]), int(unfilled[0][0])), 0)
        areas.append((len(unfilled) - int((np.asarray(regions) == 255).sum())) / PIXELS_IN_A_MM**2)
    expected = sorted(length * width / 2 for length, width in SIZES_MM)
    assert np.allclose(sorted(area for area in areas if area > 100), expected, rtol=0.04), sorted(areas)


def check_svg(full: Path, cut_only: Path, length_mm: float) -> None:
    def rendered(path: Path) -> Image.Image:
        dpi = str(25.4 * PIXELS_IN_A_MM)
        picture = path.with_suffix(".png")
        subprocess.run(["rsvg-convert", "-b", "white", "-d", dpi, "-p", dpi, "-o", picture, path], check=True)
        return Image.open(picture)

    picture = rendered(cut_only)
    assert abs(picture.width - length_mm * PIXELS_IN_A_MM) <= 1, picture.size
    check_picture(picture)
    assert rendered(full).height == picture.height
    root = ElementTree.parse(full).getroot()
    layers = {group.get("{http://www.inkscape.org/namespaces/inkscape}label"): group for group in root}
    assert len(layers["Cut lines"]) == len(layers["Labels"]) == len(SIZES_MM)
    assert {NAMES[0], NAMES[1], NAMES[3], NAMES[4]} <= {label.text for label in layers["Labels"]}


def path_sizes(page: pdfium.PdfPage, depth: int) -> list[Size]:
    """The boxes of the paths at one depth of nesting, in the page's millimetres, less their pen."""
    paths = (item for item in page.get_objects() if item.type == pdfium.raw.FPDF_PAGEOBJ_PATH and item.level == depth)
    boxes = (path.get_bounds() for path in paths)
    return [((right - left) / POINTS_IN_A_MM, (top - bottom) / POINTS_IN_A_MM) for left, bottom, right, top in boxes]


def text_of(page: pdfium.PdfPage) -> str:
    return re.sub(r"\s", "", page.get_textpage().get_text_range())


def render(page: pdfium.PdfPage) -> Image.Image:
    picture: Image.Image = page.render(scale=PIXELS_IN_A_MM / POINTS_IN_A_MM).to_pil()
    return picture


def ink(picture: Image.Image) -> int:
    return int((255 - np.asarray(picture.convert("L"), dtype=np.int64)).sum())


def check_sheet(path: Path, length_mm: float) -> Image.Image:
    [page] = pdfium.PdfDocument(path)
    length, width = (side / POINTS_IN_A_MM for side in page.get_size())
    assert abs(width - WIDTH_MM) < 0.01 and abs(length - length_mm - 40) < 0.01, (length, width)
    assert all(re.sub(r"\s", "", NAMES[index]) in text_of(page) for index in (0, 1, 3, 4)), text_of(page)
    picture = render(page)
    # Lettering would cut the regions up, so it is taken off before they are measured.
    [marker] = page.get_objects(max_depth=1)
    for item in list(page.get_objects(form=marker)):
        if item.type == pdfium.raw.FPDF_PAGEOBJ_TEXT:
            pdfium.raw.FPDFPageObj_SetIsActive(item, False)
    check_picture(render(page))
    return picture


def check_tiles(path: Path, paper: Size, sheet: Image.Image) -> None:
    cover, *tiles = pdfium.PdfDocument(path)
    assert np.allclose(np.array(cover.get_size()) / POINTS_IN_A_MM, paper, rtol=0, atol=0.01)
    assert any(np.allclose(size, (100, 100), rtol=0, atol=0.5) for size in path_sizes(cover, 0)), "no test square"
    tile = np.array(tiles[0].get_size()) / POINTS_IN_A_MM - 24
    columns, rows = (math.ceil((side - 1) / PIXELS_IN_A_MM / step) for side, step in zip(sheet.size, tile))
    assert len(tiles) == rows * columns, len(tiles)
    # Inside its alignment marks, each tile must show what the single sheet shows there.
    for index, page in enumerate(tiles):
        corner = np.array(divmod(index, columns)[::-1]) * tile
        parts = []
        for picture, origin in ((render(page), np.array([12, 12])), (sheet, corner)):
            shown = np.minimum(tile - 6, np.array(sheet.size) / PIXELS_IN_A_MM - corner - 2).clip(min=7)
            (left, bottom), (right, top) = (origin + 6) * PIXELS_IN_A_MM, (origin + shown) * PIXELS_IN_A_MM
            parts.append(ink(picture.crop((left, picture.height - top, right, picture.height - bottom))))
        assert shown.min() == 7 or math.isclose(*parts, rel_tol=0.05, abs_tol=20_000), (index, parts)


def check_report(path: Path, length_mm: float) -> None:
    [page] = pdfium.PdfDocument(path)
    assert f"Costofoneply{12.5 * length_mm / 1000:.2f}" in text_of(page), text_of(page)
    assert f"Pieces{len(SIZES_MM)}" in text_of(page) and ink(render(page)) > 0


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "job.json").write_text(json.dumps(job()))
        endings = ["json", "svg", "cut.svg", "dxf", "plt", "pdf", "a4.pdf", "letter.pdf", "report.pdf"]
        out = {ending: folder / f"marker.{ending}" for ending in endings}
        flags = ["--work", "0.2", "--direction", "one-way", "--end-allowance", "0.2", "--selvedge", "0.2", "--price", "12.5/m"]
        outputs = [f"--output={path}" for path in out.values()]
        subprocess.run([sys.argv[1], "nest", folder / "job.json", "--quiet", *flags, *outputs], check=True)
        length_mm = json.loads(out["json"].read_text())["solution"]["strip_width"] * 25.4

        check_dxf(out["dxf"])
        check_hpgl(out["plt"])
        check_svg(out["svg"], out["cut.svg"], length_mm)
        sheet = check_sheet(out["pdf"], length_mm)
        check_tiles(out["a4.pdf"], (210, 297), sheet)
        check_tiles(out["letter.pdf"], (215.9, 279.4), sheet)
        check_report(out["report.pdf"], length_mm)
    print("ezdxf, librsvg and PDFium measure every export rightly")


if __name__ == "__main__":
    main()
