"""Draft the sample shirt in four sizes as ASTM D6673 DXF: python3 assets/draft_shirt.py > assets/shirt.dxf

A point is a complex number in millimetres: across the body, and down it. Pieces are drafted on their sew lines.
"""

from dataclasses import dataclass, field

SIZES = ["S", "M", "L", "XL"]
ALLOWANCE = 10.0
Line = list[complex]


@dataclass
class Piece:
    name: str
    quantity: str
    sew: Line
    notches: Line
    grain_down: bool = True
    on_fold: bool = False
    drill_holes: Line = field(default_factory=list)
    inner: list[Line] = field(default_factory=list)


def p(across: float, down: float) -> complex:
    return complex(across, down)


def curve(a: complex, b: complex, c: complex, d: complex, steps: int = 8) -> Line:
    """A cubic Bezier curve without its first point."""
    shares = [step / steps for step in range(1, steps + 1)]
    return [(1 - t) ** 3 * a + 3 * (1 - t) ** 2 * t * b + 3 * (1 - t) * t**2 * c + t**3 * d for t in shares]


def front(grade: int) -> Piece:
    chest, length, neck = 260 + 15 * grade, 740 + 15 * grade, 72 + 2.5 * grade
    throat, collar = p(0, 68 + 2 * grade), p(neck, 0)
    shoulder, pit, hip = p(222 + 8 * grade, 48), p(chest, 240 + 7 * grade), p(chest - 2, length - 85)
    armhole = curve(shoulder, shoulder + p(-28, 110), pit - 72, pit, 12)
    side = curve(pit, pit + p(-16, 160), hip + p(-16, -190), hip, 6)
    hem = curve(hip, hip - 60, p(chest - 60, length), p(chest - 160, length))
    neckline = curve(throat, throat + 45, collar + p(2, 45), collar)
    sew = [throat - 48, throat, *neckline, shoulder, *armhole, *side, *hem, p(-48, length)]
    buttons = [p(0, throat.imag + 60 + 92 * n) for n in range(6)]
    pocket = [p(62 + 4 * grade, 195 + 4 * grade), p(178 + 4 * grade, 195 + 4 * grade)]
    facing = [throat - 17, p(-17, length)]
    return Piece("Front", "1,1", sew, [throat, armhole[6], side[2]], drill_holes=buttons + pocket, inner=[facing])


def back(grade: int) -> Piece:
    chest, length = 280 + 15 * grade, 685 + 15 * grade
    top, pit, hip = p(236 + 8 * grade, 10), p(chest, 170 + 7 * grade), p(chest - 2, length - 100)
    seam = curve(p(120, 0), p(170, 0), top - p(30, 6), top, 3)
    armhole = curve(top, top + p(-8, 90), pit - 52, pit, 10)
    side = curve(pit, pit + p(-16, 160), hip + p(-16, -190), hip, 6)
    hem = curve(hip, hip - 70, p(chest - 70, length), p(chest - 190, length))
    sew = [p(0, 0), p(120, 0), *seam, *armhole, *side, *hem, p(0, length)]
    notches = [p(20, 0), armhole[3], armhole[4], side[2]]
    return Piece("Back", "1,0", sew, notches, on_fold=True, inner=[[p(20, 0), p(20, 60)]])


def yoke(grade: int) -> Piece:
    nape, collar, shoulder = p(0, 42), p(78 + 2.5 * grade, 0), p(228 + 8 * grade, 58)
    corner = p(216 + 8 * grade, 128)
    neckline = curve(nape, nape + 40, collar + p(-8, 34), collar, 6)
    armhole = curve(shoulder, shoulder + p(-7, 22), corner - p(-1, 25), corner, 3)
    sew = [nape, *neckline, shoulder, *armhole, p(0, 128)]
    return Piece("Yoke", "2,0", sew, [nape, armhole[0], p(0, 128)], grain_down=False, on_fold=True)


def sleeve(grade: int) -> Piece:
    arm, wrist, length, cap = 200 + 9 * grade, 138 + 4 * grade, 570 + 10 * grade, 112 + 3 * grade
    back_cap = curve(p(-arm, cap), p(-arm + 85, cap - 12), p(-100, 0), p(0, 0), 10)
    front_cap = curve(p(0, 0), p(105, 0), p(arm - 100, cap + 4), p(arm, cap), 10)
    seam = curve(p(arm, cap), p(arm - 32, cap + 130), p(wrist + 12, length - 160), p(wrist, length), 4)
    other_seam = [-point.conjugate() for point in reversed(seam)]
    sew = [p(-arm, cap), *back_cap, *front_cap, *seam, *other_seam]
    notches = [back_cap[3], back_cap[4], p(0, 0), front_cap[5], p(-20, length), p(10, length)]
    slit = [p(-wrist / 2, length), p(-wrist / 2, length - 125)]
    return Piece("Sleeve", "1,1", sew, notches, drill_holes=slit[1:], inner=[slit])


def collar(grade: int) -> Piece:
    end = p(190 + 7.5 * grade, -8)
    tip = end + p(24, 72)
    sew = [p(0, 0), *curve(p(0, 0), p(80, 0), end + p(-60, 6), end, 4), tip]
    sew += curve(tip, tip + p(-60, -16), p(80, 46), p(0, 46), 5)
    return Piece("Collar", "2,0", sew, [p(0, 0)], grain_down=False, on_fold=True)


def stand(grade: int) -> Piece:
    half = 190 + 7.5 * grade
    top, end = p(half - 4, -12), p(half + 20, 14)
    sew = [p(0, 0), *curve(p(0, 0), p(80, 0), top + p(-60, 10), top, 4), *curve(top, top + p(14, -2), end - p(2, 14), end, 4)]
    neck = curve(end, end + p(-60, 14), p(80, 32), p(0, 32), 5)
    notches = [p(0, 0), neck[2], p(0, 32)]
    return Piece("Collar stand", "2,0", sew + neck, notches, False, True, drill_holes=[p(half + 2, 4)])


def cuff(grade: int) -> Piece:
    length = 245 + 8 * grade
    right = curve(p(length, 40), p(length, 54), p(length - 10, 64), p(length - 24, 64), 4)
    left = curve(p(24, 64), p(10, 64), p(0, 54), p(0, 40), 4)
    sew = [p(0, 0), p(length, 0), p(length, 40), *right, p(24, 64), *left]
    return Piece("Cuff", "2,2", sew, [p(length / 2, 0)], False, drill_holes=[p(14, 30), p(length - 14, 30)])


def pocket(_grade: int) -> Piece:
    sew = [p(0, 0), p(116, 0), p(116, 145), p(58, 165), p(0, 145)]
    return Piece("Pocket", "1,0", sew, [p(0, 28), p(116, 28)], inner=[[p(0, 28), p(116, 28)]])


def placket(_grade: int) -> Piece:
    sew = [p(0, 34), p(24, 34), p(24, 14), p(36, 0), p(48, 14), p(48, 160), p(0, 160)]
    return Piece("Placket", "1,1", sew, [p(24, 160)])


def cut_line(piece: Piece) -> Line:
    """Each edge of the clockwise sew line moved out by the allowance, but for the last if it is the fold."""
    sew = piece.sew
    normals = [(b - a) / abs(b - a) * -1j for a, b in zip(sew, sew[1:] + sew[:1])]
    widths = [ALLOWANCE] * (len(sew) - 1) + [0.0 if piece.on_fold else ALLOWANCE]
    corners = []
    for index, point in enumerate(sew):
        before, after = normals[index - 1], normals[index]
        sine = (before.conjugate() * after).imag
        if abs(sine) < 1e-6:
            corners.append(point + after * widths[index])
        else:
            corners.append(point + (before * widths[index] - after * widths[index - 1]) * 1j / sine)
    return corners


def block(piece: Piece, size: str) -> list[object]:
    def xy(point: complex, code: int = 10) -> list[object]:
        drawn = point * -1j if piece.grain_down else point.conjugate()
        return [code, f"{round(drawn.real, 1) + 0:g}", code + 10, f"{round(drawn.imag, 1) + 0:g}"]

    def polyline(layer: int, points: Line, closed: bool) -> list[object]:
        vertices = [value for point in points for value in (0, "VERTEX", 8, layer, *xy(point))]
        return [0, "POLYLINE", 8, layer, 66, 1, 70, int(closed), *vertices, 0, "SEQEND"]

    cut = cut_line(piece)
    across, down = [point.real for point in piece.sew], [point.imag for point in piece.sew]
    centre = p((min(across) + max(across)) / 2, (min(down) + max(down)) / 2)
    reach = p(0, (max(down) - min(down)) / 4) if piece.grain_down else p((max(across) - min(across)) / 4, 0)
    out: list[object] = [0, "BLOCK", 8, 1, 2, f"{piece.name}_{size}", 70, 0, 10, 0, 20, 0]
    for text in [f"Piece Name: {piece.name}", f"Size: {size}", f"Quantity: {piece.quantity}", "Material: Shirting"]:
        out += [0, "TEXT", 8, 1, *xy(centre), 40, 5, 1, text]
    out += polyline(1, cut, True) + polyline(14, piece.sew, True)
    out += [0, "LINE", 8, 7, *xy(centre - reach), *xy(centre + reach, 11)]
    if piece.on_fold:
        out += [0, "LINE", 8, 6, *xy(cut[0]), *xy(cut[-1], 11)]
    for notch in piece.notches:
        out += [0, "POINT", 8, 4, *xy(nearest(cut, notch, piece.on_fold)), 30, 5]
    for hole in piece.drill_holes:
        out += [0, "POINT", 8, 13, *xy(hole)]
    for line in piece.inner:
        out += polyline(8, line, False)
    return [*out, 0, "ENDBLK"]


def nearest(cut: Line, target: complex, on_fold: bool) -> complex:
    """The point of the cut line, its fold aside, that is nearest to the target."""
    edges = zip(cut, cut[1:] if on_fold else cut[1:] + cut[:1])
    feet = [a + (b - a) * min(1.0, max(0.0, ((target - a) / (b - a)).real)) for a, b in edges]
    return min(feet, key=lambda foot: abs(foot - target))


def main() -> None:
    blocks: list[object] = []
    entities: list[object] = []
    for grade, size in enumerate(SIZES):
        for column, draft in enumerate([front, back, sleeve, yoke, collar, stand, cuff, pocket, placket]):
            piece = draft(grade)
            blocks += block(piece, size)
            entities += [0, "INSERT", 8, 1, 2, f"{piece.name}_{size}", 10, 900 * column, 20, 800 * grade]
    for text in ["Style Name: Shirt", "Sample Size: M", "Units: METRIC", "ASTM/D13Proposal 1 Version: D 6673-04"]:
        entities += [0, "TEXT", 8, 1, 10, 0, 20, 0, 40, 5, 1, text]
    sections = [0, "SECTION", 2, "BLOCKS", *blocks, 0, "ENDSEC", 0, "SECTION", 2, "ENTITIES", *entities, 0, "ENDSEC"]
    print(*sections, 0, "EOF", sep="\n")


if __name__ == "__main__":
    main()
