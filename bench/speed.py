"""Trajectories a second on every back end and on SLSQP, and what threads, ranks, size and the store do to that."""

import argparse
import json
import os
import shutil
import statistics
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import release
from harness import PROGRAM, ROOT, Json, Run, output_of, print_table, random_crates, solve

CRATES = json.loads((ROOT / "examples/crates30.json").read_text())
MULTISTART = ("--strategy", "multistart")
ONE_CORE = (*MULTISTART, "--backend", "cpu", "--threads", 1)


def back_ends(problem: Json, seconds: float) -> Iterator[tuple[object, ...]]:
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    from peers import slsqp

    tuned = solve(problem, *ONE_CORE, "--time", seconds)

    def row(name: str, rate: float, median: float) -> tuple[object, ...]:
        return name, f"{rate:.3g}", f"{tuned.rate / rate:.3g}", f"{median:.3f}"

    yield row("cpu, one thread", tuned.rate, tuned.plan["search"]["median_objective"])
    # A count and no clock, so that no trajectory is left half done and uncounted.
    dense = solve(problem, *MULTISTART, "--backend", "cpu-dense", "--threads", 1, "--starts", round(5 * seconds) + 2)
    yield row("cpu-dense, one thread", dense.rate, dense.plan["search"]["median_objective"])
    yield row("SciPy SLSQP, one thread", *slsqp.trajectories(problem, 4 * seconds))
    for backend in ("cuda", "cuda-dense"):
        try:
            run = solve(problem, *MULTISTART, "--backend", backend, "--time", 4 * seconds)
        except RuntimeError as error:
            yield backend, "not run", "", error
        else:
            yield row(backend, run.rate, run.plan["search"]["median_objective"])


def ratios(seconds: float) -> Iterator[tuple[object, ...]]:
    def stored() -> Run:
        with tempfile.TemporaryDirectory() as folder:
            return solve(CRATES, *ONE_CORE, *clock, "--store", Path(folder, "run.db"))

    clock = ("--time", seconds / 2)
    changes: dict[str, Callable[[], Run]] = {
        "Two threads": lambda: solve(CRATES, *MULTISTART, "--backend", "cpu", "--threads", 2, *clock),
        "With a store": stored,
    }
    if shutil.which("mpirun") and PROGRAM.with_name("trimpack_mpi.so").exists():
        mpirun = ["mpirun", "--allow-run-as-root", "-n", "2"]
        changes["Two MPI ranks"] = lambda: solve(CRATES, *ONE_CORE, *clock, launcher=mpirun)
    # Interleaved, since a shared machine's speed drifts.
    found: dict[str, list[float]] = {name: [] for name in changes}
    for _ in range(5):
        plain = solve(CRATES, *ONE_CORE, *clock).rate
        for name, change in changes.items():
            found[name].append(change().rate / plain)
    for name, values in found.items():
        yield name, f"{statistics.median(values):.2f}", f"{min(values):.2f} to {max(values):.2f}"


def sizes(cases: Path | None) -> Iterator[tuple[object, ...]]:
    """In turns with the release, since a shared machine's speed drifts."""

    def problem_of(boxes: int) -> Json:
        return (
            output_of("convert", cases / f"crates{boxes}.json") if cases else CRATES | {"items": random_crates(boxes)}
        )

    def figures(runs: list[Run]) -> tuple[float, float]:
        median = statistics.median(run.plan["search"]["median_objective"] for run in runs)
        return statistics.fmean(1 / run.rate for run in runs), median

    for boxes, starts in ((30, 300), (100, 30), (300, 2), (1000, 1)):
        runs: dict[Path, list[Run]] = {PROGRAM: [], release.program(): []}
        for seed in range(1, 6):
            for program, own in runs.items():
                own.append(solve(problem_of(boxes), *ONE_CORE, "--starts", starts, "--seed", seed, program=program))
        (seconds, median), (released_seconds, released_median) = map(figures, runs.values())
        against = [f"{released_seconds / seconds:.2f}", f"{released_median:.3f}"]
        yield boxes, f"{seconds:.3g}", f"{runs[PROGRAM][0].megabytes:.0f}", f"{median:.3f}", *against


def million() -> Iterator[tuple[object, ...]]:
    with tempfile.TemporaryDirectory() as folder:
        store = Path(folder, "run.db")
        solve(CRATES | {"items": random_crates(3)}, *MULTISTART, "--starts", 10**6, "--store", store)
        began = time.perf_counter()
        starts = output_of("stats", store, "--json")["starts"]
        yield starts, f"{time.perf_counter() - began:.1f}", f"{store.stat().st_size / 1e6:.0f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=5, help="for one measurement")
    parser.add_argument("--cases", type=Path, help="a folder with crates30.json to crates1000.json, for the sizes")
    parser.add_argument("--only", choices=["back-ends", "ratios", "sizes", "million"])
    arguments = parser.parse_args()
    tables = {
        "back-ends": (
            ["Solver", "Trajectories/s", "cpu is faster by", "Median objective"],
            back_ends(CRATES, arguments.seconds),
        ),
        "ratios": (["Against one thread", "Median ratio", "Range of five"], ratios(arguments.seconds)),
        "sizes": (
            ["Boxes", "Seconds a trajectory", "Peak MB", "Median objective", "Faster than the release", "Its median"],
            sizes(arguments.cases),
        ),
        "million": (["Trajectories in a store", "Seconds for stats", "MB"], million()),
    }
    for name, (header, rows) in tables.items():
        if arguments.only in (None, name):
            print_table(header, rows)


if __name__ == "__main__":
    main()
