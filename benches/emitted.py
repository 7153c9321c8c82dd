#!/usr/bin/env python3
"""Times the code that `snsearch network emit` writes, under GCC and Clang on x86-64.

The float sorter for 16 runs at -O2, beside the same network in scalar SSE intrinsics and beside
std::sort. A 3x3 median filter of `--value` runs at -O3, beside std::nth_element. Prints two Markdown
tables. Exits 1 if the sorter takes over 1.25 times as long as the intrinsics, or a filter's loop
was not vectorised.
"""

import argparse
import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path

HARNESS: Path = Path(__file__).resolve().with_suffix("")
# Each compiler of C, with its compiler of C++.
COMPILERS: dict[str, str] = {"gcc": "g++", "clang": "clang++"}
# Each type of pixel, with the instruction that takes the minima of a whole vector of them.
PIXELS: dict[str, str] = {"uint8_t": "pminub", "float": "minps"}
MOST_RATIO: float = 1.25


def run(folder: Path, *command: str | Path) -> str:
    """The standard output of a command that must succeed."""
    done = subprocess.run(command, cwd=folder, stdout=subprocess.PIPE, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"error: exit code {done.returncode} from {' '.join(map(str, command))}")
    return done.stdout


def timings(folder: Path, program: str) -> dict[str, float]:
    """Runs a harness, which prints a time in nanoseconds and a label on each line."""
    lines = (line.split(" ", 1) for line in run(folder, folder / program).splitlines())
    return {label: float(time) for time, label in lines}


def build(snsearch: Path, folder: Path, file: str, *problem: str) -> list[list[int]]:
    """Has snsearch build a network into the file, and returns its comparators."""
    result = run(folder, snsearch, "network", "build", *problem, "--time-limit", "2s", "--json", "-q")
    (folder / file).write_text(result)
    comparators: list[list[int]] = json.loads(result)["network"]
    return comparators


def time_sorters(snsearch: Path, folder: Path, compilers: list[str]) -> bool:
    """Prints the first table, and returns whether the emitted sorters kept up."""
    network = build(snsearch, folder, "sort16.json", "--n", "16")
    (folder / "network.inc").write_text("".join(f"ORDER({i}, {j})\n" for i, j in network))
    emit = (snsearch, "network", "emit", "sort16.json", "--format")
    run(folder, *emit, "c", "--type", "float", "--name", "emitted_c", "-o", "emitted_c.c")
    run(folder, *emit, "cpp", "-o", "sort16.hpp")

    print(f"Sorting 16 floats with {len(network)} comparators at -O2, in ns an array:\n")
    print("| compiler | C | C++ | SSE by hand | `std::sort` | C / by hand | C++ / by hand |")
    print("| --- | ---: | ---: | ---: | ---: | ---: | ---: |")
    kept_up = True
    for cc in compilers:
        run(folder, cc, "-O2", "-I.", "-c", "emitted_c.c", HARNESS / "by_hand.c")
        objects = ("emitted_c.o", "by_hand.o")
        run(folder, COMPILERS[cc], "-O2", "-I.", HARNESS / "sort.cpp", *objects, "-o", "sort")
        times = timings(folder, "sort")
        ratios = [times[label] / times["by hand"] for label in ("C", "C++")]
        cells = [f"{time:.1f}" for time in times.values()] + [f"{ratio:.2f}" for ratio in ratios]
        print(f"| {cc} | {' | '.join(cells)} |", flush=True)
        kept_up &= max(ratios) <= MOST_RATIO
    return kept_up


def time_filters(snsearch: Path, folder: Path, compilers: list[str]) -> bool:
    """Prints the second table, and returns whether every loop was vectorised."""
    network = build(snsearch, folder, "median9.json", "--n", "9", "--median")
    print(f"\nA 3x3 median filter of {len(network)} comparators at -O3, in ns a pixel:\n")
    print("| compiler | pixel | `--value` | `std::nth_element` | vectorised |")
    print("| --- | --- | ---: | ---: | --- |")
    all_vectorised = True
    for cc in compilers:
        for pixel, packed in PIXELS.items():
            emit = (snsearch, "network", "emit", "median9.json", "--format", "c", "--value")
            run(folder, *emit, "--type", pixel, "-o", "median9.h")
            flags = ("-O3", "-I.", f"-DPIXEL={pixel}")
            run(folder, cc, *flags, "-S", HARNESS / "filter.c", "-o", "filter.s")
            vectorised = re.search(rf"\b{packed}\b", (folder / "filter.s").read_text()) is not None
            run(folder, cc, "-c", "filter.s")
            run(folder, COMPILERS[cc], *flags, HARNESS / "median.cpp", "filter.o", "-o", "median")
            cells = [f"{time:.2f}" for time in timings(folder, "median").values()]
            cells.append("yes" if vectorised else "no")
            print(f"| {cc} | `{pixel}` | {' | '.join(cells)} |", flush=True)
            all_vectorised &= vectorised
    return all_vectorised


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--snsearch", type=Path, required=True, help="the binary to use")
    parser.add_argument("--compiler", choices=COMPILERS, action="append", help="default: both")
    arguments = parser.parse_args()
    snsearch, compilers = arguments.snsearch.resolve(), arguments.compiler or list(COMPILERS)
    with tempfile.TemporaryDirectory() as folder:
        try:
            met = [job(snsearch, Path(folder), compilers) for job in (time_sorters, time_filters)]
        except OSError as error:
            sys.exit(f"error: {error}")
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
