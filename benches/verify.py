#!/usr/bin/env python3
"""Times `snsearch network verify` on wide and on unstructured networks.

    benches/verify.py target/release/snsearch [--without 40] [--time-limit 60s] [NAME ...]

Each network is verified whole, and then with one comparator taken out, at `--without` seeded positions or
at `all`. Every counterexample is run through the network here. Times are CPU seconds.
"""

import argparse
import json
import random
import resource
import subprocess
from collections.abc import Callable

Network = list[tuple[int, int]]


def odd_even(n: int) -> Network:
    """Batcher's odd-even merge sort."""
    return [
        (i + j, i + j + k)
        for p in (1 << bit for bit in range((n - 1).bit_length()))
        for k in (p >> bit for bit in range(p.bit_length()))
        for j in range(k % p, n - k, 2 * k)
        for i in range(min(k, n - j - k))
        if (i + j) // (2 * p) == (i + j + k) // (2 * p)
    ]


def bitonic(n: int) -> Network:
    """Batcher's bitonic sorter on a power of two, with its reversed comparators."""
    return [
        (i + gap, i) if i & block else (i, i + gap)
        for block in (2 << bit for bit in range(n.bit_length() - 1))
        for gap in (block >> bit for bit in range(1, block.bit_length()))
        for i in range(n)
        if not i & gap
    ]


def standard(n: int, network: Network) -> Network:
    """The network with its reversed comparators untangled."""
    place, result = list(range(n)), []
    for i, j in network:
        place[i], place[j] = sorted((place[i], place[j]))
        result.append((place[i], place[j]))
    return result


def pairwise(n: int) -> Network:
    """Parberry's pairwise sorter on a power of two."""
    gaps = [1 << bit for bit in range(n.bit_length() - 1)]
    network = [(i, i + gap) for gap in gaps for i in range(n) if not i & gap]
    for gap in reversed(gaps[:-1]):
        for reach in (larger - gap for larger in reversed(gaps) if larger > gap):
            network += [(i, i + reach) for i in range(n - reach) if i & gap]
    return network


def pratt(n: int) -> Network:
    """Shellsort with the gaps 2^a 3^b, of which each needs one pass."""
    powers = range(n.bit_length())
    gaps = sorted((2**a * 3**b for a in powers for b in powers), reverse=True)
    return [(i, i + gap) for gap in gaps for i in range(n - gap)]


def shellsort(n: int) -> Network:
    """Shellsort with Knuth's gaps 1, 4, 13, ..., and a whole insertion sort for each."""
    gaps = [(3**k - 1) // 2 for k in range(6, 0, -1)]
    return [(j - gap, j) for gap in gaps for i in range(gap, n) for j in range(i, gap - 1, -gap)]


def randomly(n: int, size: int) -> Network:
    """Standard comparators on seeded random channels."""
    rng = random.Random(n)
    pairs = (rng.sample(range(n), 2) for _ in range(size))
    return [(min(pair), max(pair)) for pair in pairs]


FAMILIES: dict[str, Callable[[int], Network]] = {
    "batcher": odd_even,
    "bitonic": bitonic,
    "standard-bitonic": lambda n: standard(n, bitonic(n)),
    "pairwise": pairwise,
    "pratt": pratt,
    "shellsort": shellsort,
    "random": lambda n: randomly(n, 4 * n * n),
}
USUAL = ["batcher-256", "bitonic-256", "standard-bitonic-256", "pairwise-64", "pratt-64", "random-32"]


def network_named(name: str) -> tuple[int, Network]:
    """The channels and the comparators of a name such as pratt-64."""
    family, _, channels = name.rpartition("-")
    return int(channels), FAMILIES[family](int(channels))


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def verify(command: list[str], n: int, network: Network) -> tuple[str, float]:
    """The verdict in a word, and the time that it took."""
    text, start = json.dumps({"n": n, "network": network}), cpu_seconds()
    run = subprocess.run(command, input=text, text=True, capture_output=True, check=False)
    seconds = cpu_seconds() - start
    if run.returncode == 1:
        values = json.loads(run.stdout)["counterexample"]
        for i, j in network:
            values[i], values[j] = sorted((values[i], values[j]))
        if values == sorted(values):
            raise SystemExit(f"a false counterexample for {text}")
    elif run.returncode not in (0, 3) and "--memory" not in run.stderr:
        raise SystemExit(run.stderr)
    return {0: "sorts", 1: "fails"}.get(run.returncode, "undecided"), seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("snsearch", help="the binary to time")
    parser.add_argument("names", nargs="*", default=USUAL, help=f"of {', '.join(FAMILIES)}")
    parser.add_argument("--without", default="40", help="how many positions to try, or all")
    parser.add_argument("--time-limit", default="60s")
    args = parser.parse_intermixed_args()
    command = [args.snsearch, "network", "verify", "-", "--json", "--quiet", "--memory", "2G"]
    command += ["--time-limit", args.time_limit]

    print("| network | comparators | whole | one taken out | mean | worst |")
    print("| --- | ---: | ---: | --- | ---: | ---: |")
    for name in args.names:
        n, network = network_named(name)
        verdict, seconds = verify(command, n, network)
        count = len(network) if args.without == "all" else min(int(args.without), len(network))
        positions = random.Random(0).sample(range(len(network)), count)
        results = [verify(command, n, network[:p] + network[p + 1 :]) for p in positions]
        verdicts, times = [word for word, _ in results], [time for _, time in results] or [0.0]
        tally = ", ".join(f"{word}: {verdicts.count(word)}" for word in sorted(set(verdicts)))
        print(
            f"| {name} | {len(network)} | {verdict}, {seconds:.2f} s | {tally} "
            f"| {sum(times) / len(times):.2f} s | {max(times):.2f} s |",
            flush=True,
        )


if __name__ == "__main__":
    main()
