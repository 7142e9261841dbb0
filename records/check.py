"""Checks a record's placements in exact arithmetic, and prints its length and efficiency.

    python records/check.py RECORD.json INSTANCE.json

Every number in the two files is read as the decimal that is written there. Pieces may touch each other and the strip's
edges, and there is no tolerance. Only quarter turns can be checked, since other angles have no exact cosines.
"""

import json
import sys
from collections import Counter
from fractions import Fraction
from itertools import combinations
from math import lcm
from pathlib import Path
from typing import Any

Point = tuple[int, int]
Ring = list[Point]
Box = tuple[int, int, int, int]


def read(path: Path) -> Any:
    return json.loads(path.read_text(), parse_float=Fraction)


def turn(a: Point, b: Point, c: Point) -> int:
    """Positive if `c` lies to the left of the line from `a` to `b`."""
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])


def edges(ring: Ring) -> list[tuple[Point, Point]]:
    return list(zip(ring, ring[1:] + ring[:1]))


def double_area(ring: Ring) -> int:
    return sum(turn((0, 0), a, b) for a, b in edges(ring))


def triangles(outline: Ring) -> list[Ring]:
    """By clipping ears. All are counter-clockwise, so together they cover the outline."""
    ring = outline[:] if double_area(outline) > 0 else outline[::-1]
    found = []
    while len(ring) > 2:
        for index in range(len(ring)):
            ear = [ring[index - 2], ring[index - 1], ring[index]]
            others = (corner for corner in ring if corner not in ear)
            if turn(*ear) == 0:
                break
            if turn(*ear) > 0 and not any(all(turn(a, b, corner) >= 0 for a, b in edges(ear)) for corner in others):
                found.append(ear)
                break
        else:
            raise ValueError("an outline crosses itself")
        del ring[index - 1]
    return found


def box(corners: Ring) -> Box:
    xs, ys = zip(*corners)
    return min(xs), min(ys), max(xs), max(ys)


def meet(a: Box, b: Box) -> bool:
    return a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]


def overlap(first: Ring, second: Ring) -> bool:
    """Two triangles' insides are apart if and only if an edge of one has all of the other on it or outside it."""
    sides = [(edge, second) for edge in edges(first)] + [(edge, first) for edge in edges(second)]
    return not any(all(turn(a, b, corner) <= 0 for corner in other) for (a, b), other in sides)


def placed(triangle: Ring, quarter_turns: int, shift: Point) -> Ring:
    for _ in range(quarter_turns):
        triangle = [(-y, x) for x, y in triangle]
    return [(x + shift[0], y + shift[1]) for x, y in triangle]


def check(placements: list[Any], instance: Any) -> tuple[Fraction, Fraction]:
    """Takes rows of item, degrees, x and y. Returns the length and the efficiency in percent."""
    items = {item["id"]: item for item in instance["items"]}
    if Counter(row[0] for row in placements) != Counter({number: item["demand"] for number, item in items.items()}):
        raise ValueError("the placements differ from the demand")
    points = [row[2:] for row in placements] + [at for item in items.values() for at in item["shape"]["data"]]
    scale = lcm(instance["strip_height"].denominator, *(value.denominator for at in points for value in at))

    def whole(at: list[Fraction]) -> Point:
        return int(at[0] * scale), int(at[1] * scale)

    parts = {number: triangles([whole(at) for at in item["shape"]["data"]]) for number, item in items.items()}
    pieces = []
    for row, (number, degrees, *shift) in enumerate(placements, 1):
        if degrees % 90 or degrees % 360 not in items[number]["allowed_orientations"]:
            raise ValueError(f"placement {row} is not at an allowed quarter turn")
        pieces.append([placed(part, degrees // 90 % 4, whole(shift)) for part in parts[number]])

    boxes = [box([corner for part in piece for corner in part]) for piece in pieces]
    width = int(instance["strip_height"] * scale)
    for row, (left, bottom, _, top) in enumerate(boxes, 1):
        if left < 0 or bottom < 0 or top > width:
            raise ValueError(f"placement {row} leaves the strip")
    for first, second in combinations(range(len(pieces)), 2):
        if meet(boxes[first], boxes[second]):
            own = [(part, box(part)) for part in pieces[first] if meet(box(part), boxes[second])]
            other = [(part, box(part)) for part in pieces[second] if meet(box(part), boxes[first])]
            if any(meet(box_a, box_b) and overlap(a, b) for a, box_a in own for b, box_b in other):
                raise ValueError(f"placements {first + 1} and {second + 1} overlap")

    length = max(right for _, _, right, _ in boxes)
    area = Fraction(sum(double_area(part) for piece in pieces for part in piece), 2)
    return Fraction(length, scale), 100 * area / (length * width)


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    record, instance = (read(Path(name)) for name in sys.argv[1:])
    try:
        length, efficiency = check(record["placements"], instance)
    except ValueError as fault:
        sys.exit(f"{sys.argv[1]}: {fault}")
    if length > record["length"]:
        sys.exit(f"{sys.argv[1]}: it is {float(length)} long, which is more than it states")
    print(f"{record['instance']}: valid, length {float(length):.4f}, efficiency {float(efficiency):.3f}%")


if __name__ == "__main__":
    main()
