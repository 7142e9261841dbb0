"""Prints a marker's placements as a record, without the instance's outlines.

    python records/keep.py MARKER.json INSTANCE.json "THE FLAGS OF ITS RUN" > records/NAME.json

Floating point leaves pieces that touch overlapping by a hair, so this looks for a rounding under which none do.
"""

import json
import sys
from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from math import ceil
from pathlib import Path
from typing import Any

from check import check, read

# The places are rounded to each of these numbers of decimals in turn, and moved along by none or one in the last.
ROUNDINGS = list(product(range(3, 13), (0, 1)))
LENGTH_DECIMALS = 4


def rows(marker: Any, decimals: int, nudge: int) -> Iterator[list[Any]]:
    for placed in marker["solution"]["layout"]["placed_items"]:
        x, y = (round(value, decimals) for value in placed["transformation"]["translation"])
        yield [placed["item_id"], round(placed["transformation"]["rotation"]), x + Fraction(nudge, 10**decimals), y]


def main() -> None:
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    marker, instance, flags = read(Path(sys.argv[1])), Path(sys.argv[2]), sys.argv[3]
    for rounding in ROUNDINGS:
        lines = ",\n".join("    " + json.dumps(row, default=float) for row in rows(marker, *rounding))
        try:
            length, _ = check(json.loads(f"[{lines}]", parse_float=Fraction), read(instance))
        except ValueError as found:
            fault = found
            continue
        stated = ceil(length * 10**LENGTH_DECIMALS) / 10**LENGTH_DECIMALS
        head = json.dumps({"instance": instance.stem, "flags": flags, "length": stated}, indent=2).removesuffix("\n}")
        print(f'{head},\n  "placements": [\n{lines}\n  ]\n}}')
        return
    sys.exit(f"{sys.argv[1]}: no rounding makes it exact: {fault}")


if __name__ == "__main__":
    main()
