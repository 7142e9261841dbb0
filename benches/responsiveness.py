"""Measures how soon `nest` has a first marker, how soon it answers Ctrl-C in each stage, and its peak memory.

    python benches/responsiveness.py BINARY FILE... [-- FLAGS]

Needs a Unix system.
"""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

# Seconds after the first marker: early ones fall in Opus Incertum's stages, and the last in refining.
INTERRUPTS = [0.0, 0.02, 0.05, 0.1, 0.2, 0.4, 0.7, 1.0, 1.3, 2.0]


def run(command: list[str], interrupt_after: float | None) -> tuple[float, float, float]:
    """Seconds to the first marker, seconds from the interrupt to the result, and peak megabytes."""
    started = time.perf_counter()
    child = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
    assert child.stdout and child.stderr
    next(line for line in child.stderr if line.startswith("First marker"))
    first = time.perf_counter() - started
    if interrupt_after is not None:
        time.sleep(interrupt_after)
        child.send_signal(signal.SIGINT)
    asked = time.perf_counter()
    assert "efficiency" in child.stdout.readline()
    answer = time.perf_counter() - asked
    return first, answer, os.wait4(child.pid, 0)[2].ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def main() -> None:
    split = sys.argv.index("--") if "--" in sys.argv else len(sys.argv)
    (binary, *files), flags = sys.argv[1:split], sys.argv[split + 1 :]
    print(f"{'job':12}{'first marker, ms':>18}{'slowest cancel, ms':>20}{'peak MB':>9}")
    for file in files:
        command = [binary, "nest", file, *flags]
        interrupted = [run(command, delay) for delay in INTERRUPTS]
        first, answer = (1000 * max(figures[column] for figures in interrupted) for column in (0, 1))
        print(f"{Path(file).stem:12}{first:18.0f}{answer:20.0f}{run(command, None)[2]:9.0f}", flush=True)


if __name__ == "__main__":
    main()
