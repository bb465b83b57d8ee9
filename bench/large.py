"""Large manifests: quality by size, the time and memory to a first plan, and other rules."""

import math
import random

from harness import Json, Run, output_of, random_crates
from quality import Bench, Rows, Suites, run_suites, with_gravity


def in_open_space(items: list[Json]) -> Json:
    return {"hold": {"size": [40, 40, 40]}, "balance": {"target": [20, 20, None]}, "items": items}


def with_top_loads(items: list[Json]) -> list[Json]:
    """From 300 to 4,000 kg/m²."""
    draw = random.Random(len(items))
    return [item | {"max_top_load": round(math.prod(item["size"][:2]) * draw.uniform(300, 4000))} for item in items]


def outcome(run: Run) -> str:
    complete = run.plan["status"] == "complete"
    return f"{run.compactness:.1f}" if complete else f"{len(run.plan['placements']):,} placed"


def sizes(bench: Bench) -> Rows:
    for size in (1000, 3000, 10000):
        problem = output_of("convert", bench.data / f"cases/large/crates{size}.json")
        yield f"{size:,}", *(outcome(bench.run(case, 10)) for case in (problem, with_gravity(problem)))


def largest(bench: Bench) -> Rows:
    run = bench.run(in_open_space(random_crates(100_000)), 30)
    yield outcome(run), f"{run.seconds:.1f}", f"{run.megabytes:.0f}"


def first_plan(bench: Bench) -> Rows:
    for size in (1000, 10_000, 100_000):
        # The clock only keeps a search that is too slow from running on.
        run = bench.run(in_open_space(random_crates(size)), 30, "--starts", 1, "--without", "slide")
        yield f"{size:,}", f"{run.seconds:.2f}", f"{run.megabytes:.0f}", outcome(run)


def rules(bench: Bench) -> Rows:
    cabin = {"size": [36, 6.4, 4.4]}
    # These take 4 of its 28.16 m².
    roof = [{"normal": [0, 1, 1], "offset": 8.8}, {"normal": [0, -1, 1], "offset": 2.4}]
    crates = random_crates(10_000)
    cases: dict[str, Json] = {
        "Top loads": in_open_space(with_top_loads(crates)),
        "Support 1": in_open_space(crates) | {"support": 1},
        "200 kinds, in 40 x 12 x 8 m": {"hold": {"size": [40, 12, 8]}, "items": random_crates(200, 50)},
        "Overfull": {"hold": cabin, "items": crates},
        "Overfull, with top loads and a contour": {"hold": cabin | {"cuts": roof}, "items": with_top_loads(crates)},
        "Limited by payload": {"hold": cabin | {"max_mass": 100_000}, "items": crates},
    }
    for name, problem in cases.items():
        run = bench.run(problem, 10)
        fill = 100 * run.volume / math.prod(run.plan["extent"])
        yield name, f"{len(run.plan['placements']):,}", f"{fill:.1f}", f"{max(run.offsets):.2f}"


SUITES: Suites = {
    "sizes": (sizes, ["Crates", "Compactness", "Supported and upright"]),
    "largest": (largest, ["100,000 supported crates", "Seconds", "Peak MB"]),
    "first": (first_plan, ["Supported crates", "Seconds", "Peak MB", "Compactness"]),
    "rules": (rules, ["10,000 supported crates", "Placed", "% of the bounding box", "Off target (% of the hold)"]),
}


if __name__ == "__main__":
    run_suites(__doc__, SUITES)
