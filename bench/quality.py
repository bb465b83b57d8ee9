"""The quality of `--strategy auto` on each kind of case, beside peers that get the same cases, time and cores."""

import argparse
import csv
import json
import os
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from statistics import fmean

import release
from harness import PROGRAM, ROOT, Json, Run, add_checker_option, compactness, output_of, print_table, solve
from peers import packers

THREADS = 2
Rows = Iterator[tuple[object, ...]]


def with_gravity(problem: Json) -> Json:
    return problem | {"support": 0.75, "items": [item | {"rotation": "upright"} for item in problem["items"]]}


def mean_gap(runs: list[Run]) -> str:
    return f"{fmean(run.gap for run in runs):.1f}"


def loose_in_il76(flight: Path) -> Json:
    """The pieces of a whole flight. One that may be tipped over keeps its upright top load, as in cases/flights."""

    def loose(item: Json) -> Json:
        piece = {key: value for key, value in item.items() if key not in ("penalty", "stop", "group", "codes")}
        top_load = piece.get("max_top_load")
        return piece | {"max_top_load": top_load[2]} if isinstance(top_load, list) else piece

    items = [loose(item) for item in json.loads(flight.read_text())["items"]]
    return {"units": {"length": "cm"}, "hold": {"size": [2000, 345, 340], "max_mass": 47000}, "items": items}


@dataclass
class Bench:
    data: Path
    program: Path
    checkers: list[Path]
    peer_instances: int = 0
    br_seconds: float = 10
    overruns: list[float] = field(default_factory=list)

    def run(self, problem: Json, seconds: float, *more_flags: object) -> Run:
        flags = ("--time", seconds, "--threads", THREADS, "--backend", "cpu", *more_flags)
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
            peer = self.peer(lambda: [packers.cp_sat_solution(problem, 1, THREADS).extent_sum])
            return name, optimum[name], f"{sum(self.run(problem, 1).plan['extent']):.2f}", peer

        return (row(*case) for case in self.cases("cases/compact/crates7-*.json"))

    def compact(self) -> Rows:
        def row(size: int) -> tuple[object, ...]:
            runs = [self.run(problem, 10) for _, problem in self.cases(f"cases/compact/crates{size}-*.json")]
            peer = self.peer(
                lambda: [
                    compactness(run.volume, packers.cp_sat_solution(run.problem, 10, THREADS).extent_sum)
                    for run in runs
                ]
            )
            supported = [self.run(with_gravity(run.problem), 10) for run in runs]
            means = [f"{fmean(run.compactness for run in own):.2f}" for own in (runs, supported)]
            return size, means[0], peer, means[1], mean_gap(runs), mean_gap(supported)

        return map(row, (7, 30, 100, 300))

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

    def trim(self) -> Rows:
        runs = [self.run(loose_in_il76(path), 5) for path in sorted(self.data.glob("cases/freighter/*.json"))]
        worst = [max(run.offsets) for run in runs]
        fill = fmean(run.utilization for run in runs)
        yield f"{sum(offset <= 0.5 for offset in worst)} of {len(runs)}", f"{max(worst):.2f}", f"{fill:.2f}"

    def relief(self) -> Rows:
        problem = output_of("convert", ROOT / "examples/relief-flight.csv", "--hold", "c-130")
        runs = [self.run(problem, 5, "--seed", seed) for seed in range(1, 6)]
        objectives = [run.plan["objective"] for run in runs]
        yield f"{fmean(objectives):.3f}", ", ".join(f"{objective:.2f}" for objective in objectives), mean_gap(runs)


Suites = dict[str, tuple[Callable[[Bench], Rows], list[str]]]
SUITES: Suites = {
    "small": (Bench.small, ["Case", "Proven optimum", "trimpack", "CP-SAT"]),
    "compact": (
        Bench.compact,
        ["Crates", "trimpack", "CP-SAT", "trimpack, supported and upright", "Gap (%)", "Supported"],
    ),
    "br": (
        Bench.br,
        ["Classes", "Support 0", "Support 1", "Support 0, the peers' instances", "packingsolver", "py3dbp"],
    ),
    "balanced": (Bench.balanced, ["Case", "Plan"]),
    "field": (Bench.field_cases, ["Case", "Expected", "Placed"]),
    "flights": (Bench.flights, ["Flight", "Hold", "Loaded", "% of the hold", "Off target, along / across (cm)"]),
    "trim": (Bench.trim, ["Flights within 0.5 %", "Furthest off target (%)", "% of the hold"]),
    "relief": (Bench.relief, ["Mean objective", "By seed", "Gap (%)"]),
}


def add_options(parser: argparse.ArgumentParser, suites: Suites) -> None:
    parser.add_argument("data", type=Path, help="a folder with cases/ and data/br/: see docs/benchmarks.md")
    parser.add_argument("--suites", nargs="+", choices=suites, default=list(suites))
    add_checker_option(parser)
    parser.add_argument("--release", action="store_true", help="follow each table with that of the last release")


def report(arguments: argparse.Namespace, suites: Suites, peer_instances: int = 0, br_seconds: float = 10) -> None:
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:THREADS])
    bench = Bench(arguments.data, PROGRAM, arguments.checker, peer_instances, br_seconds)
    released = Bench(arguments.data, release.program(), [], 0, br_seconds) if arguments.release else None
    for name in arguments.suites:
        rows, header = suites[name]
        print_table(header, rows(bench))
        if released:
            print_table([f"{header[0]} (release)", *header[1:]], rows(released))
    if bench.overruns:
        print(f"\nThe longest that a command ran past --time: {max(bench.overruns):.2f} s")


def run_suites(description: str | None, suites: Suites) -> None:
    """For a benchmark with no options of its own."""
    parser = argparse.ArgumentParser(description=description)
    add_options(parser, suites)
    report(parser.parse_args(), suites)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_options(parser, SUITES)
    parser.add_argument("--peer-instances", type=int, default=1, help="of each BR class; 0 runs no peer at all")
    parser.add_argument("--br-seconds", type=float, default=10, help="for each BR instance")
    arguments = parser.parse_args()
    report(arguments, SUITES, arguments.peer_instances, arguments.br_seconds)


if __name__ == "__main__":
    main()
