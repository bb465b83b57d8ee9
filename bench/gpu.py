"""The GPU back ends without a GPU: what nvcc's kernels do in the tests' interpreter, and what that projects to."""

import argparse
import json
import math
import re
import sqlite3
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean

import projection
import release
from engine import Bench, built_with_tests, printed_for
from harness import ROOT, Json, Run, output_of, print_table, random_crates, solve
from large import in_open_space
from quality import Rows, with_gravity
from shipments import in_containers

COUNTS = ROOT / "build/trimpack_bench_counts"
KERNELS = {"construction": "BuildLoads", "jostle": "JostleLayouts"}  # For each kind of job that is sampled.


def kernel_in(result: Json, name: str) -> Json:
    """The variant of a kernel that has done most."""
    variants = (counts for title, counts in result["kernels"].items() if name in title)
    return dict(max(variants, key=lambda counts: int(counts["instructions"])))


def samples_in(result: Json) -> Iterator[tuple[str, Json, Json]]:
    """Each kind of job that a search has run, with its sample and the counts of its kernel."""
    for kind, sample in result["samples"].items():
        if sample["jobs"] > 0:
            yield kind, sample, kernel_in(result, KERNELS[kind])


@dataclass
class Counter:
    cases: Bench
    toolkit: Path

    @staticmethod
    def sample(problem: Json, work: float, jobs: int, seed: int = 1, program: Path | None = None) -> Json:
        words = [projection.LANES, work, jobs, seed]
        return printed_for(problem, lambda path: [program or COUNTS, "sample", path, *words])

    @staticmethod
    def whole(problem: Json, strategy: str, starts: int) -> Json:
        return printed_for(problem, lambda path: [COUNTS, "whole", path, strategy, starts])

    def registers(self, kernel: Json) -> int:
        with tempfile.NamedTemporaryFile("w", suffix=".ptx") as source:
            source.write(kernel["module"])
            source.flush()
            words = [
                self.toolkit / "bin/ptxas",
                "-v",
                "-arch=sm_89",
                "-e",
                kernel["entry"],
                "-o",
                "/dev/null",
                source.name,
            ]
            report = subprocess.run(list(map(str, words)), check=True, capture_output=True, text=True).stderr
        return int(re.findall(r"Used (\d+) registers", report)[0])

    def counts(self) -> Rows:
        programs = {"": None, " (release)": release.counts_program(self.toolkit)}
        # A wide search begins to jostle the crates only after about 110 units of work.
        cases = {"100 supported crates": (self.cases.crates(100), 150), "BR10": (self.cases.br(10, 0), 30)}
        for name, (problem, work) in cases.items():
            for suffix, program in programs.items():
                for kind, sample, kernel in samples_in(self.sample(problem, work, 400, program=program)):
                    jobs, total = sample["jobs"], kernel["instructions"]
                    yield (
                        f"`{KERNELS[kind]}`, {name}{suffix}",
                        self.registers(kernel),
                        f"{total / jobs:,.0f}",
                        f"{projection.issued(kernel) / jobs:,.0f}",
                        f"{kernel['lanes'] / total:.0f}",
                        *(f"{100 * kernel[part] / total:.0f}" for part in ("repeated", "alone")),
                        f"{kernel['sectors'] / jobs:,.0f}",
                        f"{1e6 * sample['seconds'] / jobs:.0f}",
                    )

    def identity(self) -> Rows:
        starts = 8
        cases = {"BR9, support 0.75": self.cases.br(9, 0.75), "LH8188, with top loads": self.cases.flights()["LH8188"]}
        for name, problem in cases.items():
            plan = self.whole(problem, "auto", starts)["plan"]
            expected = solve(problem, "--starts", starts, "--seed", 1, "--backend", "cpu").plan
            yield name, plan["search"]["jobs"]["cuda"], "yes" if plan["placements"] == expected["placements"] else "NO"

    def fused(self) -> Rows:
        starts, warps = 20, 2
        problem = output_of("convert", self.cases.data / "cases/speed/crates30.json")
        kernel = kernel_in(self.whole(problem, "multistart", starts), "FusedDescent")
        flags = "--strategy", "multistart", "--time", 3, "--threads", 1, "--backend", "cpu"
        core_rate = solve(problem, *flags).rate
        cores = (starts / projection.seconds_when_full(kernel, warps, pace) / core_rate for pace in projection.PACES)
        counts = (f"{count / starts:,.0f}" for count in (kernel["instructions"], kernel["kinds"]["fp64"]))
        yield self.registers(kernel), *counts, f"{core_rate:.0f}", " / ".join(f"{n:.0f}" for n in cores)

    def batches(self) -> Rows:
        def row(name: str, problem: Json, stage: str, seconds: float) -> tuple[object, ...]:
            # The stages that make a first load have to stay.
            optional = {"beam", "rebuild", "regions", "squeeze", "jostle", "assemble", "hop"}
            others = optional - {stage} if "hold" in problem else set()
            words = [projection.LANES, seconds, *others]
            result = printed_for(problem, lambda path: [COUNTS, "batches", path, *words])
            return (
                name,
                stage,
                f"{projection.jobs_in_a_batch(result):,.0f}",
                f"{100 * projection.share_in_full_batches(result):.0f}",
            )

        def crates(count: int) -> Json:
            return with_gravity(in_open_space(random_crates(count)))

        flight = min(self.cases.data.glob("cases/freighter/*.json"))
        cases = [
            ("30 crates", in_open_space(random_crates(30)), "squeeze", 5),
            *(("30 supported crates", crates(30), stage, 3) for stage in ("greedy", "beam", "rebuild")),
            ("30 supported crates", crates(30), "jostle", 60),
            ("100 supported crates", crates(100), "beam", 5),
            ("1,000 supported crates", crates(1000), "beam", 15),
            *((f"{count:,} supported crates", crates(count), "regions", 15) for count in (1000, 10_000, 100_000)),
            ("20,000 crates in containers", in_containers(20_000, 500), "all", 15),
            ("A freighter flight", output_of("convert", flight), "all", 15),
        ]
        with ThreadPoolExecutor(2) as pool:
            yield from pool.map(lambda case: row(*case), cases)

    def worth(self) -> Rows:
        # The 100 crates get long enough for some tens of wide rounds of jostling.
        cases = {
            "100 supported crates": ([(self.cases.crates(100, n), 1) for n in (1, 2, 3)], 1200, 60),
            "1,000 supported crates": (
                [(with_gravity(in_open_space(random_crates(1000))), seed) for seed in (1, 2)],
                300,
                10,
            ),
        }
        for name, case in cases.items():
            yield name, *self.worth_on(*case)

    def cores_at_each_pace(self, result: Json) -> list[projection.Cores]:
        speeds: dict[float, dict[str, projection.Speed]] = {pace: {} for pace in projection.PACES}
        for kind, sample, kernel in samples_in(result):
            warps = projection.warps_at(self.registers(kernel))
            for pace, by_kind in speeds.items():
                by_kind[kind] = projection.speed_on(sample, kernel, warps, pace)
        return [projection.cores_of(result, by_kind) for by_kind in speeds.values()]

    def worth_on(self, runs: list[tuple[Json, int]], work: float, jobs: int) -> list[str]:
        def on_a_core(problem: Json, seed: int, seconds: float) -> float:
            return solve(problem, "--time", seconds, "--seed", seed, "--threads", 1, "--backend", "cpu").quality

        with ThreadPoolExecutor(2) as pool:
            wide = list(pool.map(lambda run: self.sample(run[0], work, jobs, run[1]), runs))
            seconds = fmean(projection.job_seconds(result) for result in wide)
            narrow = [[pool.submit(on_a_core, *run, share * seconds) for run in runs] for share in (1, 0.25)]
        whole, quarter = (fmean(future.result() for future in futures) for futures in narrow)
        quality = fmean(Run(run[0], result["plan"], 0, 0).quality for run, result in zip(runs, wide, strict=True))
        # A core's quality rises with the logarithm of its time. The wide search gets no credit for doing better.
        lag = max(whole - quality, 0) / max(whole - quarter, 1e-9)
        efficiency = math.pow(0.25, lag)
        paces = list(zip(*map(self.cores_at_each_pace, wide), strict=True))
        return [
            f"{fmean(projection.jobs_in_a_batch(result) for result in wide):,.0f}",
            " / ".join(f"{fmean(cores.when_full for cores in results):.0f}" for results in paces),
            " / ".join(f"{fmean(cores.with_host for cores in results):.0f}" for results in paces),
            f"{quality:.2f} in {seconds:.0f} s",
            f"{quarter:.2f}, {whole:.2f}",
            " / ".join(f"{efficiency * fmean(cores.with_host for cores in results):.0f}" for results in paces),
        ]


def pieces_in(store: Path) -> list[tuple[int, str]]:
    with closing(sqlite3.connect(store)) as database:
        return database.execute("SELECT pieces, status FROM trajectories ORDER BY id").fetchall()


def statistics(data: Path, starts: int) -> Rows:
    program = built_with_tests("trimpack_bench_devices")
    cases: dict[str, Json] = {
        "block30-2": output_of("convert", ROOT / "tests/cases/block30-2.json"),
        "30 supported crates": with_gravity(output_of("convert", data / "cases/compact/crates30-1.json")),
        "Model (8), 30 crates": output_of("convert", data / "cases/speed/crates30.json"),
    }
    for name, problem in cases.items():
        with tempfile.TemporaryDirectory() as folder:
            source, on_cpu = Path(folder, "problem.json"), Path(folder, "cpu.db")
            source.write_text(json.dumps(problem))
            flags = "--strategy", "multistart", "--backend", "cpu", "--starts", starts, "--seed", 1, "--store", on_cpu
            subprocess.run(
                [str(word) for word in (ROOT / "build/trimpack", "solve", source, *flags)], capture_output=True
            )
            for backend in ("cuda", "cuda-dense"):
                store = Path(folder, f"{backend}.db")
                subprocess.run([program, source, str(starts), "1", backend, store], check=True, capture_output=True)
                same = sum(a == b for a, b in zip(pieces_in(on_cpu), pieces_in(store), strict=True))
                comparison = output_of("compare", on_cpu, store, "--json")
                medians = (f"{run['quantiles']['median']:.4g}" for run in comparison["runs"])
                yield name, backend, f"{same} of {starts}", *medians, f"{comparison['tests'][0]['p_value']:.2f}"


HEADERS = {
    "counts": [
        "A job",
        "Registers",
        "Warp instructions",
        "Without moves",
        "Active lanes",
        "Repeated (%)",
        "Alone (%)",
        "Sectors",
        "On a core (µs)",
    ],
    "identity": ["Case", "Jobs executed", "The plan is the CPU's"],
    "fused": ["Registers", "Warp instructions", "Of those, FP64", "Trajectories/s on a core", "Projected cores"],
    "batches": ["Case", "Stage", "Jobs in a batch", "Work in batches for a quarter of the warps or more (%)"],
    "worth": [
        "Case",
        "Jobs in a batch",
        "Cores when full",
        "With the host",
        "Wide search",
        "A core in ¼ and all of that time",
        "Cores by quality",
    ],
    "statistics": ["Case", "Back end", "Same pieces and ending", "Median on cpu", "On this", "p of compare"],
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="a folder with cases/ and data/br/: see docs/benchmarks.md")
    parser.add_argument("--suites", nargs="+", choices=HEADERS, default=list(HEADERS))
    parser.add_argument("--starts", type=int, default=100, help="for statistics")
    parser.add_argument("--toolkit", type=Path, default=Path("/usr/local/cuda"), help="for ptxas and CUDA's headers")
    arguments = parser.parse_args()
    built_with_tests("trimpack_bench_counts")
    counter = Counter(Bench(arguments.data, [], 0, 1), arguments.toolkit)
    suites: dict[str, Callable[[], Rows]] = {
        "counts": counter.counts,
        "identity": counter.identity,
        "fused": counter.fused,
        "batches": counter.batches,
        "worth": counter.worth,
        "statistics": lambda: statistics(arguments.data, arguments.starts),
    }
    for name in arguments.suites:
        print_table(HEADERS[name], suites[name]())


if __name__ == "__main__":
    main()
