"""Dense loads: those whose optimum is known, loads for several stops, and the paper's models."""

import csv
from statistics import fmean

from harness import Json
from quality import Bench, Rows, Suites, run_suites, with_gravity


def problems(bench: Bench, pattern: str) -> list[Json]:
    return [problem for _, problem in bench.cases(f"cases/{pattern}.json")]


def whole(bench: Bench) -> Rows:
    for pattern, seconds in (("routes/stops-*", 5), ("routes/free-*", 5), ("layers/*", 10)):
        runs = {name: bench.run(problem, seconds) for name, problem in bench.cases(f"cases/{pattern}.json")}
        missed = [name for name, run in runs.items() if run.plan["status"] != "complete"]
        yield pattern, seconds, f"{len(runs) - len(missed)} of {len(runs)}", ", ".join(missed)


def cuts(bench: Bench) -> Rows:
    with (bench.data / "cases/hidden/reference.csv").open() as table:
        of_the_cut = {row["case"]: float(row["compactness_of_the_cut"]) for row in csv.DictReader(table)}
    for kind in (f"{rules}{pieces}" for rules in ("supported", "free") for pieces in (20, 30, 60)):
        found = {name: bench.run(case, 10).compactness for name, case in bench.cases(f"cases/hidden/{kind}-*.json")}
        near = sum(value >= of_the_cut[name] - 1 for name, value in found.items())
        means = fmean(found.values()), fmean(of_the_cut[name] for name in found)
        yield kind, f"{near} of {len(found)}", *(f"{mean:.1f}" for mean in means)


def stops(bench: Bench) -> Rows:
    def fill(problem: Json) -> float:
        run = bench.run(problem, 10)
        return float(run.utilization * problem["hold"]["size"][0] / run.plan["extent"][0])

    for crates in (100, 300):
        yield crates, f"{fmean(map(fill, problems(bench, f'stops/crates{crates}-*'))):.1f}"


def paper(bench: Bench) -> Rows:
    for crates in (100, 300, 1000):
        yield crates, f"{bench.run(problems(bench, f'speed/crates{crates}')[0], 10).compactness:.1f}"


def over_time(bench: Bench) -> Rows:
    for crates in (30, 100, 300):
        problem = with_gravity(problems(bench, f"compact/crates{crates}-1")[0])
        yield crates, *(f"{bench.run(problem, seconds).compactness:.1f}" for seconds in (1, 10, 100))


SUITES: Suites = {
    "whole": (whole, ["Cases", "Seconds", "Loaded whole", "Missed"]),
    "cuts": (cuts, ["Cut cubes", "Within a point of the cut", "Compactness", "That of the cut"]),
    "stops": (stops, ["Crates for several stops", "% of their length that is full"]),
    "paper": (paper, ["Crates in model (8)", "Compactness"]),
    "time": (over_time, ["Supported crates", "1 s", "10 s", "100 s"]),
}


if __name__ == "__main__":
    run_suites(__doc__, SUITES)
