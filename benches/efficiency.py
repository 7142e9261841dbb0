"""Compares the mean efficiency of `nest` under several sets of flags.

    python benches/efficiency.py BINARY FILE... --flags="--time 2" --flags="--time 2 --opus-share 0"

Each seed runs every set in turn, so that all sets are measured under the same conditions.
"""

import argparse
import json
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import mean, variance


def efficiency(binary: str, file: str, seed: int, flags: str) -> float:
    with tempfile.TemporaryDirectory() as folder:
        result = Path(folder, "marker.json")
        command = [binary, "nest", file, "--seed", str(seed), "--quiet", "-o", str(result), *flags.split()]
        run = subprocess.run(command, capture_output=True, text=True)
        if run.returncode:
            raise SystemExit(run.stderr)
        return 100 * float(json.loads(result.read_text())["solution"]["density"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("binary")
    parser.add_argument("files", nargs="+")
    parser.add_argument("--flags", action="append", required=True, help="one set of flags; give it once for each")
    parser.add_argument("--seeds", type=int, default=5, help="two or more")
    parser.add_argument("--jobs", type=int, default=1, help="runs at a time")
    args = parser.parse_args()

    seeds = range(1, args.seeds + 1)
    runs = [(file, seed, flags) for file in args.files for seed in seeds for flags in args.flags]
    with ThreadPoolExecutor(args.jobs) as pool:
        found = dict(zip(runs, pool.map(lambda run: efficiency(args.binary, *run), runs)))
    for flags in args.flags:
        by_file = [[found[file, seed, flags] for seed in seeds] for file in args.files]
        error = (sum(map(variance, by_file)) / args.seeds) ** 0.5 / len(by_file)
        print(f"{flags}: {mean(map(mean, by_file)):.2f} ± {error:.2f}")
        print("  " + ", ".join(f"{Path(file).stem} {mean(values):.2f}" for file, values in zip(args.files, by_file)))


if __name__ == "__main__":
    main()
