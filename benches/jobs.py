#!/usr/bin/env python3
"""Times whole jobs of snsearch, and of the peers whose binaries are given.

Prints a Markdown table with the median wall time, CPU time and peak memory of each job, and the
size of the file that it wrote. Times are also given in T, the wall time of sortnetopt-gnp for 8
channels on the same threads. A job that checks a certificate first has it made, if it is missing
from the working folder.
"""

import argparse
import fnmatch
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

MPIRUN: str = (
    "mpirun --allow-run-as-root --oversubscribe --mca pml ob1 --mca btl self,vader"
    " --mca oob_tcp_if_include lo"
)
TOOLS: tuple[str, ...] = ("snsearch", "snsearch_mpi", "gnp", "sortnetopt", "snocheck")


@dataclass(frozen=True)
class Job:
    name: str
    # Commands separated by " && ". A word in braces stands for a tool's binary.
    commands: str
    writes: str | None = None
    reads: str | None = None
    # Whether it takes minutes or more, and so runs only when it is named.
    long: bool = False


def prune_jobs(n: int, long: bool) -> list[Job]:
    search, log = f"--n {n} --method prune", f"prune{n}.cert"
    certify = f"certify {search} -o {log}"
    return [
        Job(f"find-prune-{n}", f"{{snsearch}} find {search}", long=long),
        Job(f"find-prune-{n}-one-thread", f"{{snsearch}} find {search} --threads 1", long=long),
        Job(f"certify-prune-{n}", f"{{snsearch}} {certify}", log, long=long),
        Job(f"checkpoint-prune-{n}", f"{{snsearch}} {certify} --checkpoint saved", log, long=long),
        Job(f"mpi-prune-{n}", f"{MPIRUN} -np 2 {{snsearch_mpi}} {certify} --threads 1", log, long=long),
        Job(f"check-prune-{n}", f"{{snsearch}} check {log}", reads=log, long=long),
        Job(f"verified-prune-{n}", f"{{snsearch}} check --verified {log}", reads=log, long=True),
    ]


def bound_jobs(label: str, search: str, long: bool, kind: str = "bound") -> list[Job]:
    name, proof = f"{kind}-{label}", f"{kind}{label}.cert"
    options = f"certify {search} {'--method' if kind == 'bound' else '--minimize'} {kind} -o {proof}"
    certify = f"{{snsearch}} {options}"
    return [
        Job(f"certify-{name}", certify, proof, long=long),
        Job(f"certify-{name}-one-thread", f"{certify} --threads 1", proof, long=long),
        Job(f"checkpoint-{name}", f"{certify} --checkpoint saved", proof, long=long),
        Job(f"mpi-{name}", f"{MPIRUN} -np 2 {{snsearch_mpi}} {options} --threads 1", proof, long=long),
        Job(f"check-{name}", f"{{snsearch}} check {proof}", reads=proof, long=long),
        Job(f"verified-{name}", f"{{snsearch}} check --verified {proof}", reads=proof, long=True),
    ]


def sortnetopt_jobs(n: int, long: bool) -> list[Job]:
    folder, proof = f"sortnetopt{n}", f"sortnetopt{n}/proof.bin"
    stages = (f"search {n}", "prune-all", "gen-proof")
    pipeline = " && ".join(f"{{sortnetopt}} {stage} {folder}" for stage in stages)
    return [
        Job(f"sortnetopt-{n}", pipeline, proof, long=long),
        Job(f"snocheck-{n}", f"{{snocheck}} -r {proof}", reads=proof, long=long),
        Job(f"snocheck-verified-{n}", f"{{snocheck}} -v {proof}", reads=proof, long=long),
        Job(f"check-sortnetopt-{n}", f"{{snsearch}} check {proof}", reads=proof, long=long),
        Job(f"verified-sortnetopt-{n}", f"{{snsearch}} check --verified {proof}", reads=proof, long=True),
    ]


UNIT_JOB: Job = Job("gnp-8", "{gnp} 8")
JOBS: list[Job] = [
    UNIT_JOB,
    *prune_jobs(7, long=False),
    *prune_jobs(8, long=False),
    *prune_jobs(9, long=True),
    *bound_jobs("9", "--n 9", long=False),
    *bound_jobs("10", "--n 10", long=False),
    *bound_jobs("11-34", "--n 11 --at-least 34", long=False),
    Job("tight-bound-11-34", "{snsearch} certify --n 11 --at-least 34 --memory 40M -o tight.cert", "tight.cert"),
    *bound_jobs("11", "--n 11", long=True),
    *bound_jobs("13-42", "--n 13 --at-least 42", long=False),
    *bound_jobs("15-51", "--n 15 --at-least 51", long=False),
    *(job for n in (11, 12, 13) for job in bound_jobs(f"median-{n}", f"--n {n} --median", long=False)),
    *(job for n in (10, 11, 12, 13) for job in bound_jobs(str(n), f"--n {n}", n > 12, "depth")),
    *sortnetopt_jobs(9, long=False),
    *sortnetopt_jobs(10, long=True),
]


@dataclass
class Cost:
    wall: float = 0.0
    cpu: float = 0.0
    peak_bytes: int = 0


@dataclass
class Bench:
    tools: dict[str, str]
    folder: Path
    threads: int

    def can_run(self, job: Job) -> bool:
        lacking = any(f"{{{tool}}}" in job.commands for tool in TOOLS if tool not in self.tools)
        return not lacking and (self.has_input(job) or self.can_run(maker_of(job)))

    def has_input(self, job: Job) -> bool:
        return job.reads is None or (self.folder / job.reads).exists()

    def run(self, job: Job) -> Cost:
        if not self.has_input(job):
            self.run(maker_of(job))
        # Each run starts afresh: no checkpoint, and no folder of a peer's earlier run.
        shutil.rmtree(self.folder / "saved", ignore_errors=True)
        if job.writes and "/" in job.writes:
            shutil.rmtree((self.folder / job.writes).parent, ignore_errors=True)
        cost = Cost()
        for command in job.commands.split(" && "):
            self.run_command([word.format(**self.tools) for word in command.split()], cost)
        return cost

    def run_command(self, words: list[str], cost: Cost) -> None:
        environment = {**os.environ, "RAYON_NUM_THREADS": str(self.threads)}
        with tempfile.TemporaryFile() as log:
            started = time.perf_counter()
            child = subprocess.Popen(words, cwd=self.folder, env=environment, stdout=log, stderr=log)
            _, status, usage = os.wait4(child.pid, 0)
            cost.wall += time.perf_counter() - started
            child.returncode = os.waitstatus_to_exitcode(status)
            if child.returncode != 0:
                log.seek(0)
                output = log.read()[-2000:].decode(errors="replace")
                sys.exit(f"{' '.join(words)} exited with {child.returncode}:\n{output}")
        cost.cpu += usage.ru_utime + usage.ru_stime
        cost.peak_bytes = max(cost.peak_bytes, usage.ru_maxrss * 1024)

    def measure(self, job: Job, seconds: float) -> tuple[Cost, int]:
        """The medians of as many runs as fill `seconds`, and the number of those runs."""
        costs = [self.run(job)]
        while sum(cost.wall for cost in costs) < seconds and len(costs) < 25:
            costs.append(self.run(job))
        median = Cost(
            statistics.median(cost.wall for cost in costs),
            statistics.median(cost.cpu for cost in costs),
            statistics.median_low(cost.peak_bytes for cost in costs),
        )
        return median, len(costs)


def maker_of(job: Job) -> Job:
    return next(maker for maker in JOBS if maker.writes == job.reads)


def in_units(wall: float, unit: float | None) -> str:
    if unit is None:
        return ""
    return f"T/{unit / wall:.1f}" if wall < unit else f"{wall / unit:.2f} T"


def select(patterns: list[str], bench: Bench) -> list[Job]:
    """The jobs that the patterns name, or else the short ones whose tools are at hand."""
    if not patterns:
        return [job for job in JOBS if not job.long and bench.can_run(job)]
    selected: list[Job] = []
    for pattern in patterns:
        matching = [job for job in JOBS if fnmatch.fnmatchcase(job.name, pattern)]
        if not matching:
            sys.exit(f"no job is called {pattern}; --list names them")
        if not any(map(bench.can_run, matching)):
            sys.exit(f"{pattern} needs the path of another binary; see --help")
        selected += [job for job in matching if bench.can_run(job) and job not in selected]
    return selected


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("jobs", nargs="*", help="names or patterns [default: all short jobs]")
    parser.add_argument("--list", action="store_true", help="name the jobs and stop")
    parser.add_argument("--snsearch", default="target/release/snsearch", metavar="PATH")
    parser.add_argument("--snsearch-mpi", metavar="PATH", help="a build with --features mpi")
    parser.add_argument("--gnp", metavar="PATH", help="the binary of jix/sortnetopt-gnp")
    parser.add_argument("--sortnetopt", metavar="PATH", help="the binary of jix/sortnetopt")
    parser.add_argument("--snocheck", metavar="PATH", help="the binary of its checker")
    parser.add_argument("--unit", type=float, metavar="SECONDS", help="T, if it is known")
    parser.add_argument("--cores", type=int, help="how many cores every job gets [default: all]")
    parser.add_argument("--seconds", type=float, default=5, help="repeat a job for this long")
    parser.add_argument("--folder", type=Path, default="target/bench", help="where jobs write")
    return parser.parse_args()


def main() -> None:
    arguments = parse_arguments()
    if arguments.list:
        for job in JOBS:
            print(f"{job.name:32} {'long' if job.long else '':4} {job.commands}")
        return
    tools = {tool: os.path.abspath(path) for tool in TOOLS if (path := getattr(arguments, tool))}
    for path in tools.values():
        if not os.access(path, os.X_OK):
            sys.exit(f"{path} is not an executable file")
    cores = sorted(os.sched_getaffinity(0))[: arguments.cores]
    os.sched_setaffinity(0, cores)
    arguments.folder.mkdir(parents=True, exist_ok=True)
    bench = Bench(tools, arguments.folder, len(cores))
    jobs, unit = select(arguments.jobs, bench), arguments.unit

    print(f"| job on {len(cores)} cores | runs | wall s | in T | CPU s | peak MiB | file bytes |")
    print("| --- | ---: | ---: | ---: | ---: | ---: | ---: |", flush=True)
    for job in jobs:
        cost, runs = bench.measure(job, arguments.seconds)
        unit = cost.wall if job is UNIT_JOB else unit
        size = f"{(bench.folder / job.writes).stat().st_size:,}" if job.writes else ""
        print(
            f"| {job.name} | {runs} | {cost.wall:.3f} | {in_units(cost.wall, unit)} "
            f"| {cost.cpu:.3f} | {cost.peak_bytes >> 20:,} | {size} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
