"""Measures `incertum plan`.

    python benches/cut_plans.py BINARY                    seeded orders of 100,000 garments, against their lower bounds
    python benches/cut_plans.py BINARY FILE FLAGS...      planning on real lengths, against planning on area alone

Needs a Unix system.
"""

import json
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import mean
from typing import Any

GARMENTS, SIZES, COLOURS = 100_000, 15, 10
# The most plies, the table's length in metres, and the most garments on a marker.
ROOMS = [(60, 9, 6), (100, 12, 8), (200, 20, 14), (400, 30, 20)]
SEEDS = [1, 2, 3]


def plan(binary: str, flags: list[str]) -> tuple[list[dict[str, Any]], float, float]:
    """Each material's figures with its number of lays, the seconds taken, and the peak megabytes."""
    with tempfile.TemporaryDirectory() as folder:
        result, started = Path(folder, "plan.json"), time.perf_counter()
        child = subprocess.Popen([binary, "plan", *flags, "--quiet", "-o", result], stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        if status:
            sys.exit(f"{flags} failed")
        seconds, written = time.perf_counter() - started, json.loads(result.read_text())
    for material in written["materials"]:
        material["lays"] = sum(lay["material"] == material["material"] for lay in written["lays"])
    return written["materials"], seconds, usage.ru_maxrss / 1024


def large_order(seed: int, plies: int, table: float, garments: int) -> dict[str, Any]:
    """The middle sizes and the first colours sell best, and every count is disturbed by up to a fifth."""
    chance = random.Random(seed)
    weights = [
        [(1 + min(size, SIZES - 1 - size)) / (2 + colour) * chance.uniform(0.8, 1.2) for size in range(SIZES)]
        for colour in range(COLOURS)
    ]
    counts = [[round(GARMENTS * weight / sum(map(sum, weights))) for weight in row] for row in weights]
    counts[0][SIZES // 2] += GARMENTS - sum(map(sum, counts))
    return {
        "units": "m",
        "sizes": [str(30 + 2 * size) for size in range(SIZES)],
        "demand": {f"colour {number}": row for number, row in enumerate(counts, 1)},
        "length_per_garment": [1.0 + 0.04 * size for size in range(SIZES)],
        "end_loss": 0.04,
        "max_plies": plies,
        "table_length": table,
        "max_garments": garments,
        "cost": {"per_length": 8.5, "per_lay": 40},
    }


def measure_large_orders(binary: str) -> None:
    for seed, room in enumerate(ROOMS, 1):
        with tempfile.TemporaryDirectory() as folder:
            order = Path(folder, "order.json")
            order.write_text(json.dumps(large_order(seed, *room)))
            [material], seconds, megabytes = plan(binary, ["--order", str(order), "--time", "10"])
        above = 100 * (material["cost"] / material["lower_bound"] - 1)
        print(f"{room}: {material['lays']} lays, {above:.2f}% above the bound, {seconds:.1f} s, {megabytes:.0f} MB")


def compare_with_area(binary: str, flags: list[str]) -> None:
    methods = {"on real lengths": [], "on area alone": ["--by-area"]}
    fabric: dict[str, list[float]] = {method: [] for method in methods}
    for seed in SEEDS:
        for method, own_flags in methods.items():
            materials, seconds, megabytes = plan(binary, [*flags, *own_flags, "--seed", str(seed)])
            fabric[method].append(sum(material["fabric"] for material in materials))
            each = ", ".join(f"{material['fabric']:.2f} in {material['lays']} lays" for material in materials)
            cost = sum(material["cost"] for material in materials)
            print(f"seed {seed}, {method}: {each}; cost {cost:.2f}, {seconds:.1f} s, {megabytes:.0f} MB", flush=True)
    for method, lengths in fabric.items():
        print(f"{method}: {mean(lengths):.2f} of all fabrics, on the mean")


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    elif len(sys.argv) == 2:
        measure_large_orders(sys.argv[1])
    else:
        compare_with_area(sys.argv[1], sys.argv[2:])
