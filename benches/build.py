#!/usr/bin/env python3
"""Measures the networks of `snsearch network build` against the best known, and against SorterHunter.

    benches/build.py target/release/snsearch [--sorterhunter PATH] [--cpu 40] [--peer-cpu 3] [GROUP ...]

A run is interrupted once it reaches the best known size, at its depth where that is listed here, or has
had `--cpu` CPU seconds. A longer search continues a shorter one, so what is reached holds for any larger budget.
The CPU time is read from /proc, so this needs Linux. Exits 1 if a target is missed.
"""

import argparse
import json
import os
import pty
import re
import select
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

# From Bert Dobbelaere's lists, February 2026.
SORTERS = dict(enumerate([1, 3, 5, 9, 12, 16, 19, 25, 29, 35, 39, 45, 51, 56, 60], 2))
SORTERS |= dict(enumerate([71, 77, 85, 91, 99, 106, 114, 120, 130, 138, 147, 155, 164, 172, 180, 185], 17))
SORTERS |= dict(enumerate([199, 209, 220, 227, 240, 250, 259, 265, 282, 291, 303, 309, 324, 332, 340, 346], 33))
SORTERS |= dict(enumerate([365, 376, 387, 395, 411, 421, 432, 438, 454, 465, 476, 483, 497, 506, 515, 521], 49))
# The least known depth at the best known size.
DEPTHS = dict(enumerate([12, 12, 12, 12, 15, 13, 14, 13, 15, 15, 16, 14, 15, 14, 14, 14], 17))
MEDIANS = dict(enumerate([3, 4, 7, 10, 13, 16, 19, 22, 25, 29, 32], 3))
MEDIANS |= dict(enumerate([38, 41, 46, 49, 55, 58, 63, 66, 74, 77, 82, 85, 94, 97], 14))
# The shallowest, as channels, size and depth.
SHALLOW_SORTERS = [(2, 1, 1), (3, 3, 3), (4, 5, 3), (5, 9, 5), (6, 12, 5), (7, 16, 6), (8, 19, 6), (9, 25, 7)]
SHALLOW_SORTERS += [(10, 31, 7), (11, 35, 8), (12, 40, 8), (13, 46, 9), (14, 52, 9), (15, 57, 9), (16, 61, 9)]
SHALLOW_MEDIANS = [(3, 3, 3), (4, 4, 2), (5, 7, 5), (6, 10, 4), (7, 13, 6), (8, 16, 5), (9, 19, 7), (10, 22, 8)]
SHALLOW_MEDIANS += [(11, 25, 11)]

PEER_SETTINGS = "RandomSeed=1\nEscapeRate=1000\nMaxMutations=2\nPrefixType=2\n"
POLL_SECONDS = 0.05


@dataclass(frozen=True)
class Case:
    n: int
    known: int
    median: bool = False
    depth: int | None = None
    known_depth: int | None = None

    def options(self) -> list[str]:
        depth = ["--max-depth", str(self.depth)] if self.depth else []
        return ["--n", str(self.n), *["--median"] * self.median, *depth]


@dataclass(frozen=True)
class Group:
    cases: list[Case]
    # The most that the sizes may sum to, or else by how much each may pass the best known.
    most: int | None = None
    slack: float = 0.0


def sorters(first: int, last: int) -> list[Case]:
    return [Case(n, SORTERS[n], known_depth=DEPTHS.get(n)) for n in range(first, last + 1)]


def medians(first: int, last: int) -> list[Case]:
    return [Case(n, MEDIANS[n], median=True) for n in range(first, last + 1)]


GROUPS = {
    "small": Group(sorters(2, 16) + medians(3, 13)),
    "shallow": Group(
        [Case(n, size, False, depth) for n, size, depth in SHALLOW_SORTERS]
        + [Case(n, size, True, depth) for n, size, depth in SHALLOW_MEDIANS]
    ),
    "middle": Group(sorters(17, 32), most=2042),
    "wide": Group(sorters(33, 64), most=11580),
    "medians": Group(medians(14, 27), slack=0.05),
}


def cpu_seconds(process: subprocess.Popen[bytes]) -> float:
    fields = Path(f"/proc/{process.pid}/stat").read_text().rsplit(")", 1)[1].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def lines(process: subprocess.Popen[bytes], source: int, cpu: float) -> Iterator[tuple[float, str]]:
    """Each line from `source` with the CPU time so far, until the process ends or has had `cpu`."""
    rest = ""
    while (spent := cpu_seconds(process)) < cpu:
        if select.select([source], [], [], POLL_SECONDS)[0]:
            if not (chunk := os.read(source, 1 << 16)):
                return
            *whole, rest = (rest + chunk.decode()).split("\n")
            yield from ((spent, line) for line in whole)


def build(snsearch: str, case: Case, cpu: float) -> tuple[dict[str, int] | None, list[tuple[float, int]]]:
    """The verified result, and when each smaller size was reported."""
    command = [snsearch, "network", "build", *case.options(), "--time-limit", "1day", "--json"]
    history = []
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stderr
        for spent, line in lines(process, process.stderr.fileno(), cpu):
            found = re.search(r"(\d+) comparators?, depth (\d+)$", line)
            if found and int(found[2]) <= (case.depth or sys.maxsize):
                history.append((spent, int(found[1])))
                if (int(found[1]), int(found[2])) <= (case.known, case.known_depth or sys.maxsize):
                    break
        process.send_signal(signal.SIGINT)
        output = process.communicate()[0]
    return (json.loads(output) if output else None), history


def hunt(sorterhunter: str, n: int, cpu: float) -> int | None:
    """SorterHunter's smallest size: symmetric if n is even, with a greedy prefix of 3n/2 comparators."""
    with tempfile.NamedTemporaryFile("w") as settings:
        settings.write(f"Ninputs={n}\nSymmetric={1 - n % 2}\nGreedyPrefixSize={3 * n // 2}\n{PEER_SETTINGS}")
        settings.flush()
        # It flushes its output only to a terminal.
        ours, theirs = pty.openpty()
        with subprocess.Popen([sorterhunter, settings.name], stdout=theirs) as process:
            found = [re.search(r"'L':(\d+)", line) for _, line in lines(process, ours, cpu)]
            process.kill()
        os.close(ours)
        os.close(theirs)
    return min((int(size[1]) for size in found if size), default=None)


def measure(name: str, args: argparse.Namespace) -> bool:
    group, total, met = GROUPS[name], 0, True
    for case in group.cases:
        result, history = build(args.snsearch, case, args.cpu)
        label = " ".join(case.options())
        if not result:
            print(f"{label:34} none found", flush=True)
            met = False
            continue
        size = result["size"]
        total += size
        met &= group.most is not None or size <= case.known * (1 + group.slack)
        reached = next((f"{spent:.1f}" for spent, seen in history if seen == size), "the last")
        best = f"{case.known:3}" + (f"/{case.known_depth}" if case.known_depth else "")
        row = f"{label:34} {size:3}/{result['depth']:<2} best known {best}, size at {reached} CPU s"
        if size == case.known and result["depth"] > (case.known_depth or sys.maxsize):
            met = False
            row += "; DEEPER"
        if args.sorterhunter and 13 <= case.n <= 32 and not case.median and not case.depth:
            own = min(seen for spent, seen in history if spent <= args.peer_cpu)
            peer = hunt(args.sorterhunter, case.n, args.peer_cpu)
            met &= peer is None or own <= peer
            row += f"; in {args.peer_cpu:g} s {own}, SorterHunter {peer or 'none'}"
        print(row, flush=True)
    met &= total <= (group.most or total)
    known = sum(case.known for case in group.cases)
    print(f"{name}: sum {total}, best known {known}; target {'met' if met else 'MISSED'}\n", flush=True)
    return met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("snsearch")
    parser.add_argument("groups", nargs="*", metavar="GROUP", help=f"of {', '.join(GROUPS)}; all by default")
    parser.add_argument("--sorterhunter", metavar="PATH")
    parser.add_argument("--cpu", type=float, default=40, help="CPU seconds for each network")
    parser.add_argument("--peer-cpu", type=float, default=3, help="CPU seconds at which the two are compared")
    args = parser.parse_intermixed_args()
    if unknown := set(args.groups) - set(GROUPS):
        parser.error(f"no such group: {', '.join(sorted(unknown))}")
    return 0 if all([measure(name, args) for name in args.groups or GROUPS]) else 1


if __name__ == "__main__":
    sys.exit(main())
