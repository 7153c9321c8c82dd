#!/usr/bin/env python3
"""Times the code that `snsearch network emit` writes, under GCC and Clang on x86-64.

Prints three Markdown tables: the float sorter for 16, beside the same network in scalar SSE intrinsics
and beside std::sort; that sorter with a payload, beside std::stable_sort of pairs; and median filters,
by one plain network and as docs/emit.md has them. Exits 1 if a ratio misses its mark below, or a
filter's loop was not vectorised.
"""

import argparse
import itertools
import json
import re
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

HARNESS: Path = Path(__file__).resolve().with_suffix("")
# Each compiler of C, with its compiler of C++.
COMPILERS: dict[str, str] = {"gcc": "g++", "clang": "clang++"}
# The filters: the size of the window, the type of a pixel, and the instruction for a vector of minima.
FILTERS: list[tuple[int, str, str]] = [(3, "float", "minps"), (3, "uint8_t", "pminub"), (5, "uint8_t", "pminub")]
# So many trials find the best known sorter for 16, and the best known medians of 9 and 25.
TRIALS: str = "40"
# The marks: how much slower than by hand, and how much faster than the library or the plain network.
MOST_BY_HAND: float = 1.25
LEAST_PAYLOAD_GAIN: float = 4
LEAST_5X5_GAIN: float = 1.25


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
    result = run(folder, snsearch, "network", "build", *problem, "--trials", TRIALS, "--json", "-q")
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
        kept_up &= max(ratios) <= MOST_BY_HAND
    return kept_up


def time_payloads(snsearch: Path, folder: Path, compilers: list[str]) -> bool:
    """Prints the second table, and returns whether the payload's sorters gained enough."""
    network: list[list[int]] = build(snsearch, folder, "sort16.json", "--n", "16")
    emit: tuple[str | Path, ...] = (snsearch, "network", "emit", "sort16.json", "--payload")
    run(folder, *emit, "-o", "payload.hpp")
    print(f"\nSorting 16 keys with an `int` each, by {len(network)} comparators at -O2, in ns an array:\n")
    print("| compiler | key | C | C++ | C, `--stable` | `std::stable_sort` | gain of C | of C++ |")
    print("| --- | --- | ---: | ---: | ---: | ---: | ---: | ---: |")
    gained: bool = True
    for cc, key in itertools.product(compilers, ("int", "float")):
        run(folder, *emit, "--type", key, "--name", "payload_c", "-o", "payload_c.c")
        run(folder, *emit, "--type", key, "--stable", "--name", "stable_c", "-o", "stable_c.c")
        run(folder, cc, "-O2", "-c", "payload_c.c", "stable_c.c")
        sources: tuple[str | Path, ...] = (HARNESS / "payload.cpp", "payload_c.o", "stable_c.o")
        run(folder, COMPILERS[cc], "-O2", "-I.", f"-DKEY={key}", *sources, "-o", "payload")
        times: dict[str, float] = timings(folder, "payload")
        gains: list[float] = [times["std::stable_sort"] / times[label] for label in ("C", "C++")]
        cells: list[str] = [f"{figure:.1f}" for figure in (*times.values(), *gains)]
        print(f"| {cc} | `{key}` | {' | '.join(cells)} |", flush=True)
        gained &= min(gains) >= LEAST_PAYLOAD_GAIN
    return gained


def follow_docs(snsearch: Path, folder: Path, size: int) -> None:
    """Writes the filter of docs/emit.md and its headers into the folder."""
    page: str = (HARNESS.parent.parent / "docs" / "emit.md").read_text()
    script, source = (page.split(f"```{language}\n")[1].split("```")[0] for language in ("sh", "c"))
    folder.mkdir()
    (folder / "filter.c").write_text(source)
    alias: str = f'snsearch() {{ {shlex.quote(str(snsearch))} --quiet "$@"; }}\n'
    run(folder, "sh", "-ec", alias + script.replace("K=5", f"K={size}"))


def time_filters(snsearch: Path, folder: Path, compilers: list[str]) -> bool:
    """Prints the third table, and returns whether every loop was vectorised, and columns gained enough."""
    print("\nMedian filters at -O3, in ns a pixel:\n")
    print("| compiler | window | pixel | comparators | `std::nth_element` | plain | by columns | gain |")
    print("| --- | --- | --- | ---: | ---: | ---: | ---: | ---: |")
    met: bool = True
    for size, pixel, packed in FILTERS:
        network: list[list[int]] = build(snsearch, folder, "median.json", "--n", str(size**2), "--median")
        emit: tuple[str | Path, ...] = (snsearch, "network", "emit", "median.json", "--value")
        run(folder, *emit, "--type", pixel, "--name", "median", "-o", "median.h")
        flags: list[str] = ["-O3", "-I.", f"-DPIXEL={pixel}", f"-DK={size}"]
        units: dict[str, Path] = {"plain.s": HARNESS / "filter.c"}
        if pixel == "uint8_t":
            follow_docs(snsearch, folder / f"docs{size}", size)
            units["columns.s"] = folder / f"docs{size}" / "filter.c"
            flags.append("-DBY_COLUMNS")
        for cc in compilers:
            for assembly, source in units.items():
                run(folder, cc, *flags, "-S", source, "-o", assembly)
                if not re.search(rf"\b{packed}\b", (folder / assembly).read_text()):
                    print(f"error: {cc} did not vectorise {source.name}", file=sys.stderr)
                    met = False
            run(folder, COMPILERS[cc], *flags, HARNESS / "median.cpp", *units, "-o", "median")
            times: dict[str, float] = timings(folder, "median")
            cells: list[str] = [f"{time:.2f}" for time in times.values()]
            gain: float | None = times["plain"] / times["by columns"] if "by columns" in times else None
            cells += ["", ""] if gain is None else [f"{gain:.2f}"]
            print(f"| {cc} | {size}x{size} | `{pixel}` | {len(network)} | {' | '.join(cells)} |", flush=True)
            met &= size != 5 or (gain or 0) >= LEAST_5X5_GAIN
    return met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--snsearch", type=Path, required=True, help="the binary to use")
    parser.add_argument("--compiler", choices=COMPILERS, action="append", help="default: both")
    arguments = parser.parse_args()
    snsearch, compilers = arguments.snsearch.resolve(), arguments.compiler or list(COMPILERS)
    with tempfile.TemporaryDirectory() as folder:
        try:
            jobs = (time_sorters, time_payloads, time_filters)
            met = [job(snsearch, Path(folder), compilers) for job in jobs]
        except OSError as error:
            sys.exit(f"error: {error}")
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
