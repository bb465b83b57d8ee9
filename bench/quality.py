"""The quality of `--strategy auto` on each kind of case, beside peers that get the same cases, time and cores."""

import argparse
import csv
import os
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from statistics import fmean

import release
from harness import PROGRAM, Json, Run, add_checker_option, compactness, output_of, print_table, random_crates, solve
from peers import packers

THREADS = 2
Rows = Iterator[tuple[object, ...]]


def with_gravity(problem: Json) -> Json:
    return problem | {"support": 0.75, "items": [item | {"rotation": "upright"} for item in problem["items"]]}


@dataclass
class Bench:
    data: Path
    program: Path
    checkers: list[Path]
    peer_instances: int
    br_seconds: float
    overruns: list[float] = field(default_factory=list)

    def run(self, problem: Json, seconds: float) -> Run:
        flags = ("--time", seconds, "--threads", THREADS, "--backend", "cpu")
        run = solve(problem, *flags, checkers=self.checkers, program=self.program)
        self.overruns.append(run.seconds - seconds)
        return run

    def cases(self, pattern: str, *flags: object) -> list[tuple[str, Json]]:
        return [(path.stem, output_of("convert", path, *flags)) for path in sorted(self.data.glob(pattern))]

    def peer(self, measure: Callable[[], list[float]]) -> str:
        try:
            values = measure() if self.peer_instances > 0 else []
        except ImportError:
            return "not installed"
        return "not run" if not values else f"{fmean(values):.2f}"

    def small(self) -> Rows:
        with (self.data / "cases/compact/reference.csv").open() as table:
            optimum = {row["case"]: row["extent_sum"] for row in csv.DictReader(table)}

        def row(name: str, problem: Json) -> tuple[object, ...]:
            peer = self.peer(lambda: [packers.cp_sat_extent_sum(problem, 1, THREADS)])
            return name, optimum[name], f"{sum(self.run(problem, 1).plan['extent']):.2f}", peer

        return (row(*case) for case in self.cases("cases/compact/crates7-*.json"))

    def compact(self) -> Rows:
        def row(size: int) -> tuple[object, ...]:
            runs = [self.run(problem, 10) for _, problem in self.cases(f"cases/compact/crates{size}-*.json")]
            peer = self.peer(
                lambda: [compactness(run.volume, packers.cp_sat_extent_sum(run.problem, 10, THREADS)) for run in runs]
            )
            supported = [self.run(with_gravity(run.problem), 10).compactness for run in runs]
            return size, f"{fmean(run.compactness for run in runs):.2f}", peer, f"{fmean(supported):.2f}"

        return map(row, (30, 100, 300))

    def br(self) -> Rows:
        def row(name: str, free: list[Run], supported: list[Run]) -> tuple[object, ...]:
            shared = [run for n, run in enumerate(free) if n % 3 < self.peer_instances]
            means = [
                f"{fmean(run.utilization for run in runs):.2f}" if runs else "" for runs in (free, supported, shared)
            ]
            return (
                name,
                *means,
                self.peer(lambda: [packers.packingsolver_utilization(run.problem, self.br_seconds) for run in shared]),
                self.peer(lambda: [packers.py3dbp_utilization(run.problem) for run in shared]),
            )

        for classes in (range(1, 6), range(6, 11), range(11, 16)):
            problems = [
                output_of("convert", self.data / f"data/br/BR{n}.txt", "--instance", i)
                for n in classes
                for i in (1, 2, 3)
            ]
            free, supported = (
                [self.run(problem | {"support": share}, self.br_seconds) for problem in problems] for share in (0, 1)
            )
            yield row(f"BR{classes[0]} to BR{classes[-1]}", free, supported)

    def balanced(self) -> Rows:
        for name, problem in self.cases("cases/balanced/*.json"):
            yield name, self.run(problem, 10).plan["status"]

    def field_cases(self) -> Rows:
        with (self.data / "cases/field/expected.csv").open() as table:
            expected = {row["case"]: row["placed_at_least"] for row in csv.DictReader(table)}
        for name, problem in self.cases("cases/field/*.json"):
            yield name, expected[name], len(self.run(problem, 2).plan["placements"])

    def flights(self) -> Rows:
        for hold in ("il-76", "an-124"):
            for name, problem in self.cases("cases/flights/*.csv", "--hold", hold):
                run = self.run(problem, 10)
                offsets = (abs(run.plan["center_of_gravity"][k] - problem["hold"]["size"][k] / 2) for k in (0, 1))
                loaded = f"{len(run.plan['placements'])} of {sum(item['count'] for item in problem['items'])}"
                yield name, hold, loaded, f"{run.utilization:.1f}", " / ".join(f"{offset:.2f}" for offset in offsets)

    def large(self) -> Rows:
        run = self.run({"hold": {"size": [40, 12, 8]}, "items": random_crates(200, 50)}, 10)
        yield len(run.plan["placements"]), f"{run.compactness:.1f}", f"{run.megabytes:.0f}"


SUITES: dict[str, tuple[Callable[[Bench], Rows], list[str]]] = {
    "small": (Bench.small, ["Case", "Proven optimum", "trimpack", "CP-SAT"]),
    "compact": (Bench.compact, ["Crates", "trimpack", "CP-SAT", "trimpack, supported and upright"]),
    "br": (
        Bench.br,
        ["Classes", "Support 0", "Support 1", "Support 0, the peers' instances", "packingsolver", "py3dbp"],
    ),
    "balanced": (Bench.balanced, ["Case", "Plan"]),
    "field": (Bench.field_cases, ["Case", "Expected", "Placed"]),
    "flights": (Bench.flights, ["Flight", "Hold", "Loaded", "% of the hold", "Off target, along / across (cm)"]),
    "large": (Bench.large, ["Placed of 10,000", "Compactness", "Peak MB"]),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="a folder with cases/ and data/br/: see docs/benchmarks.md")
    parser.add_argument("--suites", nargs="+", choices=SUITES, default=list(SUITES))
    add_checker_option(parser)
    parser.add_argument("--release", action="store_true", help="follow each table with that of the last release")
    parser.add_argument("--peer-instances", type=int, default=3, help="of each BR class; 0 runs no peer at all")
    parser.add_argument("--br-seconds", type=float, default=10, help="for each BR instance")
    arguments = parser.parse_args()
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:THREADS])
    bench = Bench(arguments.data, PROGRAM, arguments.checker, arguments.peer_instances, arguments.br_seconds)
    released = Bench(arguments.data, release.program(), [], 0, arguments.br_seconds) if arguments.release else None
    for name in arguments.suites:
        rows, header = SUITES[name]
        print_table(header, rows(bench))
        if released:
            print_table([f"{header[0]} (release)", *header[1:]], rows(released))
    print(f"\nThe longest that a command ran past --time: {max(bench.overruns):.2f} s")


if __name__ == "__main__":
    main()
