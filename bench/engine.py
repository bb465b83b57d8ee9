"""The search engine: its speed beside the release, its share of the time, and what width and bad devices do."""

import argparse
import json
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import release
from harness import ROOT, Json, Run, add_checker_option, check, compactness, output_of, print_table, solve
from quality import THREADS, with_gravity

Rows = Iterator[tuple[object, ...]]
ON_CORES = ("--threads", THREADS, "--backend", "cpu")


def built(target: str) -> Path:
    subprocess.run(["cmake", "--build", ROOT / "build", "--target", target], check=True, stdout=sys.stderr)
    return ROOT / "build" / target


def built_with_tests(target: str) -> Path:
    """For the programs that use the stand-in, which belongs to the tests."""
    subprocess.run(["cmake", ROOT / "build", "-DTRIMPACK_TESTS=ON"], check=True, stdout=sys.stderr)
    return built(target)


def printed_for(problem: Json, command: Callable[[Path], list[object]]) -> Json:
    with tempfile.NamedTemporaryFile("w", suffix=".json") as source:
        json.dump(problem, source)
        source.flush()
        words = [str(word) for word in command(Path(source.name))]
        return dict(json.loads(subprocess.run(words, check=True, stdout=subprocess.PIPE).stdout))


def mean_quality(runs: list[Run]) -> str:
    return f"{statistics.fmean(run.quality for run in runs):.2f}"


@dataclass
class Bench:
    data: Path
    checkers: list[Path]
    work: float
    seeds: int

    def br(self, number: int, support: float) -> Json:
        return output_of("convert", self.data / f"data/br/BR{number}.txt", "--instance", 1, "--support", support)

    def crates(self, size: int, number: int = 1) -> Json:
        return with_gravity(output_of("convert", self.data / f"cases/compact/crates{size}-{number}.json"))

    def flights(self) -> dict[str, Json]:
        return {
            path.stem.split("-")[0]: output_of("convert", path)
            for path in sorted(self.data.glob("cases/flights/*.json"))
        }

    def checked(self, problem: Json, command: Callable[[Path], list[object]]) -> Run:
        began = time.perf_counter()
        run = Run(problem, printed_for(problem, command), time.perf_counter() - began, 0)
        check(problem, run.plan, self.checkers)
        return run

    def loads(self) -> Rows:
        ours, theirs = built("trimpack_bench"), release.bench_program()

        def row(name: str, problem: Json) -> tuple[object, ...]:
            # Interleaved, since a shared machine's speed drifts.
            pairs = [
                (
                    printed_for(problem, lambda path: [ours, "loads", path, 1]),
                    printed_for(problem, lambda path: [theirs, "loads", path, 1]),
                )
                for _ in range(5)
            ]
            rate = statistics.median(new["rate"] for new, _ in pairs)
            ratio = statistics.median(new["rate"] / old["rate"] for new, old in pairs)
            return name, f"{rate:.0f}", f"{ratio:.2f}", *(f"{side['fill']:.1f}" for side in pairs[0])

        classes = {f"BR{n}, support {share}": self.br(n, share) for n in (1, 10) for share in (0, 0.75)}
        return (row(*case) for case in ({"100 supported crates": self.crates(100)} | classes | self.flights()).items())

    def shares(self) -> Rows:
        cases = {"100 supported crates": self.crates(100), "BR9, support 0.75": self.br(9, 0.75)} | self.flights()
        for name, problem in cases.items():
            search = solve(problem, "--time", 10, *ON_CORES, checkers=self.checkers).plan["search"]
            yield name, search["kernel_share"], search["jobs"]["cpu"]

    def at_width(self, problems: list[Json], lanes: int, work: float, *settings: str) -> list[Run]:
        """Runs each problem with each seed, for so many units of counted work in all."""
        program = built("trimpack_bench")

        def run(problem: Json, seed: int) -> Run:
            words = [lanes, work * self.work, seed, *settings]
            return self.checked(problem, lambda path: [program, "lanes", path, *words])

        return [run(problem, seed) for problem in problems for seed in range(1, self.seeds + 1)]

    def lanes(self) -> Rows:
        cases = {
            "100 supported crates": [self.crates(100, number) for number in (1, 2, 3)],
            "BR9, support 0.75": [self.br(9, 0.75)],
        }
        for name, problems in cases.items():
            for lanes, work in ((2, 50), (256, 100), (4096, 100)):
                yield name, lanes, work, mean_quality(self.at_width(problems, lanes, work))

    def jostling(self) -> Rows:
        """Each lane gets the same work, as it does on a device that runs them all at once."""
        trucks = [output_of("convert", path) for path in sorted(self.data.glob("cases/routes/stops-*.json"))]
        crates = [self.crates(30, number) for number in (1, 2, 3)]
        for lanes, settings in ((2, ()), (16, ()), (128, ()), (128, ("jostle.largest_share=0",))):
            loaded = [run.plan["status"] == "complete" for run in self.at_width(trucks, lanes, 0.05 * lanes, *settings)]
            yield (
                f"{lanes}, without `jostle`" if settings else lanes,
                f"{sum(loaded)} of {len(loaded)}",
                mean_quality(self.at_width(crates, lanes, 0.5 * lanes, *settings)),
            )

    def devices(self) -> Rows:
        program, problem, seconds = built_with_tests("trimpack_bench_devices"), self.br(9, 0.75), 4

        def row(device: str) -> tuple[object, ...]:
            def run(seed: int) -> Run:
                return self.checked(problem, lambda path: [program, path, seconds, seed, device])

            runs = [run(seed) for seed in (1, 2, 3)]
            jobs = (
                statistics.fmean(run.plan["search"]["jobs"].get(name, 0) for run in runs) for name in ("cpu", "cuda")
            )
            overrun = max(run.seconds for run in runs) - seconds
            return device, f"{statistics.fmean(run.quality for run in runs):.2f}", *map(round, jobs), f"{overrun:.2f}"

        return map(row, ("none", "sound", "slow", "hung", "lost"))

    def multistart(self) -> Rows:
        for size in (30, 100):
            runs = [
                solve(self.crates(size, n), "--strategy", "multistart", "--time", 10, *ON_CORES, checkers=self.checkers)
                for n in (1, 2, 3)
            ]
            # These crates are always on target, so the objective is the sum of the extents.
            medians = [compactness(run.volume, run.plan["search"]["median_objective"]) for run in runs]
            yield (
                size,
                ", ".join(str(run.plan["search"]["starts"]) for run in runs),
                ", ".join(f"{m:.1f}" for m in medians),
            )


SUITES: dict[str, tuple[Callable[[Bench], Rows], list[str]]] = {
    "loads": (Bench.loads, ["Case", "Loads/s on one core", "Times the release's", "Mean fill", "The release's"]),
    "shares": (Bench.shares, ["Case", "`kernel_share`", "Jobs"]),
    "lanes": (Bench.lanes, ["Case", "Lanes", "Work", "Compactness or fill"]),
    "jostling": (Bench.jostling, ["Lanes", "Trucks loaded whole", "30 supported crates"]),
    "devices": (Bench.devices, ["Stand-in device", "Fill", "Jobs on the core", "On the device", "Longest overrun (s)"]),
    "multistart": (Bench.multistart, ["Supported crates", "Trajectories in 10 s", "Median compactness"]),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="a folder with cases/ and data/br/: see docs/benchmarks.md")
    parser.add_argument("--suites", nargs="+", choices=SUITES, default=list(SUITES))
    parser.add_argument("--work", type=float, default=0.5, help="the unit of work for lanes, in seconds of one core")
    parser.add_argument("--seeds", type=int, default=2, help="for each figure of lanes")
    add_checker_option(parser)
    arguments = parser.parse_args()
    bench = Bench(arguments.data, arguments.checker, arguments.work, arguments.seeds)
    for name in arguments.suites:
        rows, header = SUITES[name]
        print_table(header, rows(bench))


if __name__ == "__main__":
    main()
