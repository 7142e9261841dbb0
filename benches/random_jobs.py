"""Nests seeded random jobs with the real program, and has GEOS judge every marker.

    python benches/random_jobs.py BINARY [--count 1000] [--first 0] [--untimed] [--keep FOLDER]

A job fails on a panic, a hang, a marker that is invalid or that the program had to discard, a refusal of a job that
can be nested, or an overrun of its time. Every fourth is cut from sheets with holes, which may not hold it all.
Needs shapely.
"""

import argparse
import json
import math
import random
import subprocess
import sys
import tempfile
import time
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from shapely import STRtree, affinity
from shapely.geometry import Polygon, box

Ring = list[tuple[float, float]]

# From starting the process to its end, with two files written and synced.
ALLOWED_OVERRUN_SECONDS = 0.25
# No job gets less time than this allows, since a marker must at least be verified and written.
CORNERS_A_SECOND = 500_000
HANG_SECONDS = 120
# A share of the width: ten times the rounding that the program's verifier forgives.
TOLERANCE = 1e-6
ANGLES = {"0": [0.0], "0,180": [0.0, 180.0], "step:90": [0.0, 90.0, 180.0, 270.0], "0,33.3,200": [0.0, 33.3, 200.0]}
ANGLES |= {"step:15": [15.0 * step for step in range(24)], "free": []}


def star(dice: random.Random) -> list[Ring]:
    corners, least = dice.choice([3, 4, 6, 12, 40]), dice.choice([0.15, 0.6, 0.95])
    spokes = [((k + 0.4 * dice.random()) * math.tau / corners, dice.uniform(least, 1)) for k in range(corners)]
    return [[(radius * math.cos(angle), radius * math.sin(angle)) for angle, radius in spokes]]


def blob(dice: random.Random) -> list[Ring]:
    corners, lobes, depth = dice.choice([60, 300, 3000]), dice.randint(1, 7), dice.uniform(0, 0.4)
    spokes = [(angle, 1 + depth * math.sin(lobes * angle)) for angle in (k * math.tau / corners for k in range(corners))]
    return [[(radius * math.cos(angle), radius * math.sin(angle)) for angle, radius in spokes]]


def comb(dice: random.Random) -> list[Ring]:
    teeth = dice.choice([2, 3, 5, 8, 20, 60] * 4 + [1000])
    tooth = [(0.0, 3.0), (0.4, 3.0), (0.4, 1.0), (1.0, 1.0)]
    return [[(teeth, 0.0), (0.0, 0.0)] + [(k + x, y) for k in range(teeth) for x, y in tooth]]


def rectangle(_: random.Random) -> list[Ring]:
    return [[(0, 0), (1, 0), (1, 1), (0, 1)]]


def frame(dice: random.Random) -> list[Ring]:
    near = dice.uniform(0.03, 0.4)
    return rectangle(dice) + [[(near, near), (1 - near, near), (1 - near, 1 - near), (near, 1 - near)]]


@dataclass
class Job:
    width: float
    seconds: float
    rotations: str
    gap: float = 0.0
    selvedge: float = 0.0
    ends: float = 0.0
    tilt: float = 0.0
    flips: bool = False
    # A piece is wider than the fabric however it lies.
    must_be_refused: bool = False
    flaws: list[Polygon] = field(default_factory=list)
    pieces: list[dict[str, Any]] = field(default_factory=list)
    flags: list[str] = field(default_factory=list)
    # As jagua-rs has them. With none, it is cut from a roll.
    bins: list[dict[str, Any]] = field(default_factory=list)


def random_piece(dice: random.Random, name: str, width: float, most_copies: int) -> dict[str, Any]:
    rings = dice.choice([star, star, blob, comb, rectangle, frame])(dice)
    left, bottom, right, top = Polygon(rings[0]).bounds
    sides = [dice.choice([0.002, 0.05, 0.25, 0.5] + [dice.uniform(0.03, 0.6)] * 6) * width for _ in range(2)]
    sides[0] *= dice.choice([1] * 9 + [8])
    away = dice.choice([0, 0, 0, 300]) * width

    def placed(x: float, y: float) -> tuple[float, float]:
        return away + sides[0] * (x - left) / (right - left), sides[1] * (y - bottom) / (top - bottom) - away

    outline, *holes = ([placed(x, y) for x, y in ring] for ring in rings)
    copies = {"quantity": dice.randint(1, most_copies), "mirrored": dice.choice([0, dice.randint(0, most_copies)])}
    return {"name": name, "points": outline, "holes": holes, **copies}


def random_bin(dice: random.Random, number: int, width: float) -> dict[str, Any]:
    ring = dice.choice([star, blob, blob, rectangle, rectangle])(dice)[0]
    left, bottom, right, top = Polygon(ring).bounds
    length, across = dice.uniform(0.6, 3) * width, dice.uniform(0.5, 1) * width
    cloth = Polygon([(length * (x - left) / (right - left), across * (y - bottom) / (top - bottom)) for x, y in ring])
    cloth = affinity.translate(cloth, *[dice.choice([0, 0, -7.3]) * width] * 2)

    def spot() -> Polygon:
        left, bottom, right, top = cloth.bounds
        shape = affinity.scale(Polygon(star(dice)[0]), *[dice.uniform(0.005, 0.1) * width] * 2, origin=(0, 0))
        return affinity.translate(shape, dice.uniform(left, right), dice.uniform(bottom, top))

    for hole in [spot() for _ in range(dice.choice([1, 4, 12]))]:
        cloth = cloth.difference(hole) if cloth.contains_properly(hole) else cloth
    rings = {"outer": list(cloth.exterior.coords), "inner": [list(hole.coords) for hole in cloth.interiors]}
    flaws = [{"type": "simple_polygon", "data": list(spot().exterior.coords)} for _ in range(dice.choice([0, 0, 2]))]
    stock = {"id": number, "stock": dice.choice([1, 1, 3, 400]), "cost": dice.randint(0, 9)}
    return stock | {"shape": {"type": "polygon", "data": rings}, "zones": [{"shape": flaw} for flaw in flaws]}


def random_job(seed: int) -> Job:
    dice = random.Random(seed)
    width = dice.choice([1.5, 40, 150, 1500, 1523.7, 90_000])
    job = Job(width, dice.choice([0.1, 0.2, 0.2, 0.4, 0.4, 1.0]), dice.choice(list(ANGLES)))
    kinds, most_copies = dice.choice([(1, 1), (1, 40), (3, 3), (5, 2), (8, 4), (20, 2)] * 3 + [(120, 1), (6, 200)])
    job.pieces = [random_piece(dice, f"p{number}", width, most_copies) for number in range(kinds)]

    def sometimes(most: float) -> float:
        return dice.uniform(0, most) if dice.random() < 0.25 else 0.0

    job.gap, job.selvedge, job.ends = (sometimes(0.02 * width) for _ in range(3))
    job.tilt, job.flips = sometimes(8), dice.random() < 0.2
    if seed % 4 == 3:
        job.bins = [random_bin(dice, number + 1, width) for number in range(dice.choice([1, 2, 6]))]
        job.flags += ["--stock", "stock.json", "--partial"]
    for _ in range(0 if job.bins else dice.choice([0, 0, 0, 1, 3])):
        x, y, length, across = (dice.uniform(0.01, most) * width for most in (2, 0.9, 0.2, 0.2))
        job.flaws.append(box(x, y, x + length, y + across))
        job.flags += ["--flaw", f"{x}:{y}:{length}:{across}"]
    if dice.random() < 0.02 and not job.bins:
        job.must_be_refused = True
        job.pieces[0] |= {"points": [(1.01 * width * x, 1.01 * width * y) for x, y in rectangle(dice)[0]], "holes": []}
    corners = sum(len(piece["points"]) * (piece["quantity"] + piece["mirrored"]) for piece in job.pieces)
    job.seconds = max(job.seconds, corners / CORNERS_A_SECOND)
    numbers = {"--gap": job.gap, "--selvedge": job.selvedge, "--end-allowance": job.ends, "--tilt": job.tilt}
    numbers |= {"--time": job.seconds, "--seed": seed, "--threads": dice.choice([1, 2, 2, 3])}
    job.flags += [f"{flag}={value}" for flag, value in numbers.items()] + ["--flip"] * job.flips
    job.flags += ["--rotations", job.rotations] + dice.choice(
        [[]] * 8 + [["--no-refine"], ["--tsp", "qaoa"], ["--tsp", "ansatz"], ["--tsp=heuristic", "--cluster-size=9"]]
    )
    return job


def polygon(shape: Any) -> Polygon:
    data = shape["data"]
    return Polygon(data["outer"], data["inner"]) if isinstance(data, dict) else Polygon(data)


def laid_copies(job: Job, result: Any, layout: Any) -> list[Polygon]:
    """Asserts that they are unscaled and lie an allowed way."""
    items, pieces = {item["id"]: item for item in result["items"]}, {piece["name"]: piece for piece in job.pieces}
    laid: list[Polygon] = []
    for placed in layout["placed_items"]:
        item, pose = items[placed["item_id"]], placed["transformation"]
        shape, piece = polygon(item["shape"]), pieces[item["name"]]
        assert math.isclose(shape.area, Polygon(piece["points"], piece["holes"]).area, rel_tol=1e-5), "a piece changed"
        assert job.flips or not pose["reflected"], "a piece was turned over"
        misses = [abs((pose["rotation"] - angle + 180) % 360 - 180) for angle in ANGLES[job.rotations]]
        assert min(misses, default=0) <= job.tilt + 1e-3, f"a piece lies at {pose['rotation']} degrees"
        shape = affinity.scale(shape, 1, -1 if pose["reflected"] else 1, origin=(0, 0))
        laid.append(affinity.translate(affinity.rotate(shape, pose["rotation"], origin=(0, 0)), *pose["translation"]))
    return laid


def judge_apart(job: Job, laid: list[Polygon], flaws: list[Polygon]) -> None:
    slack, tree = TOLERANCE * job.width, STRtree(laid)
    for index, shape in enumerate(laid):
        later = [laid[other] for other in tree.query(shape, "dwithin", job.gap) if other > index]
        assert all(shape.distance(other) >= job.gap - slack for other in later), "the gap is not kept"
        for other in later + flaws:
            shared = shape.intersection(other)
            assert shared.area <= slack * shared.length, "a piece overlaps another, a hole or a flaw"


def judge_on_roll(job: Job, result: Any) -> None:
    laid, slack = laid_copies(job, result, result["solution"]["layout"]), TOLERANCE * job.width
    cloth = box(job.ends, job.selvedge, result["solution"]["strip_width"] - job.ends, job.width - job.selvedge)
    assert all(cloth.buffer(slack).contains(shape.envelope) for shape in laid), "a piece leaves the fabric"
    judge_apart(job, laid, job.flaws)


def judge_on_sheets(job: Job, result: Any) -> None:
    layouts, bins, slack = result["solution"]["layouts"], {it["id"]: it for it in job.bins}, TOLERANCE * job.width
    used = Counter(layout["container_id"] for layout in layouts)
    assert all(count <= bins[number]["stock"] for number, count in used.items()), "more sheets than are in stock"
    for layout in layouts:
        sheet, laid = bins[layout["container_id"]], laid_copies(job, result, layout)
        cloth = polygon(sheet["shape"])
        left, bottom, right, top = cloth.bounds
        inside = Polygon(cloth.exterior).buffer(slack)
        assert all(inside.contains(shape) for shape in laid), "a piece leaves its sheet"
        is_rectangle = math.isclose(Polygon(cloth.exterior).area, cloth.envelope.area)
        usable = box(left + job.ends, bottom + job.selvedge, right - job.ends, top - job.selvedge).buffer(slack)
        assert all(usable.contains(shape.envelope) for shape in laid), "a piece lies in a margin"
        is_clear = all(cloth.exterior.distance(shape) >= job.selvedge - slack for shape in laid)
        assert is_rectangle or is_clear, "a piece lies too near the edge"
        holes = [Polygon(hole) for hole in cloth.interiors]
        judge_apart(job, laid, holes + [polygon(zone["shape"]) for zone in sheet["zones"]])


def judge(job: Job, result: Any, is_complete: bool) -> None:
    (judge_on_sheets if job.bins else judge_on_roll)(job, result)
    names = {item["id"]: item["name"] for item in result["items"]}
    layouts = result["solution"]["layouts"] if job.bins else [result["solution"]["layout"]]
    counts = Counter(names[placed["item_id"]] for layout in layouts for placed in layout["placed_items"])
    ordered = Counter({piece["name"]: piece["quantity"] + piece["mirrored"] for piece in job.pieces})
    assert counts == ordered if is_complete else counts < ordered, "wrong copies"
    assert is_complete != ("not_valid" in result), "the file and the exit status disagree"


def run(binary: str, job: Job, folder: Path) -> float:
    """Asserts that the job ends as it should, and returns by how many seconds it overran."""
    (folder / "job.json").write_text(json.dumps({"width": job.width, "pieces": job.pieces}))
    (folder / "stock.json").write_text(json.dumps({"bins": job.bins}))
    # Each sheet would get an SVG of its own, and syncing hundreds of files is the disk's time.
    drawing = "marker.pdf" if job.bins else "marker.cut.svg"
    command = [binary, "nest", "job.json", "-o", "marker.json", "-o", drawing, *job.flags]
    (folder / "command").write_text(" ".join(command))
    started = time.perf_counter()
    ended = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=HANG_SECONDS)
    overrun = time.perf_counter() - started - job.seconds
    is_bare = bool(job.bins) and "no piece fits on any sheet" in ended.stderr
    is_partial = bool(job.bins) and "the order does not fit" in ended.stderr
    must_fail = job.must_be_refused or is_bare or is_partial
    assert ended.returncode == must_fail, f"exit {ended.returncode}: {ended.stderr[-300:]}"
    assert "panicked" not in ended.stderr and "discarded" not in ended.stderr, ended.stderr[-300:]
    if job.must_be_refused:
        assert 'piece "p0": it needs a width of' in ended.stderr, ended.stderr[-300:]
    elif not is_bare:
        judge(job, json.loads((folder / "marker.json").read_text()), not is_partial)
    return overrun


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("--count", type=int, default=1000)
    parser.add_argument("--first", type=int, default=0, help="the first job's seed")
    parser.add_argument("--untimed", action="store_true", help="for a debug build or a busy machine")
    parser.add_argument("--keep", type=Path, help="leave each job, its command and its marker in this folder")
    arguments = parser.parse_args()
    failed, overruns = 0, []
    with tempfile.TemporaryDirectory() as scratch:
        for seed in range(arguments.first, arguments.first + arguments.count):
            folder = (arguments.keep or Path(scratch)) / str(seed)
            folder.mkdir(parents=True, exist_ok=True)
            try:
                overruns.append(run(str(arguments.binary.resolve()), random_job(seed), folder))
                assert arguments.untimed or overruns[-1] <= ALLOWED_OVERRUN_SECONDS, f"overran by {overruns[-1]:.2f} s"
            except (AssertionError, subprocess.TimeoutExpired) as fault:
                failed += 1
                print(f"job {seed}: {fault}", flush=True)
    if overruns and not arguments.untimed:
        median, high, most = (sorted(overruns)[round(share * (len(overruns) - 1))] for share in (0.5, 0.99, 1))
        print(f"Seconds past the limit: median {median:.3f}, 99th percentile {high:.3f}, most {most:.3f}")
    print(f"{arguments.count - failed} passed, {failed} failed")
    sys.exit(failed > 0)


if __name__ == "__main__":
    main()
