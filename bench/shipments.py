"""Shipments: holds needed on the public sets for several containers, and on large and mixed loads."""

import argparse
import csv
import math
import random
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from harness import Json, Run, output_of
from peers import packers
from quality import Bench, Rows, Suites, add_options, mean_gap, report
from standing import random_load

SECONDS = 2


def read_mpv(path: Path) -> Iterator[Json]:
    """Boxes do not turn, and need no support."""
    numbers = iter(map(int, path.read_text().split()))
    for _ in numbers:
        _, _, count, *size = (next(numbers) for _ in range(6))
        items = [{"id": str(n), "size": [next(numbers) for _ in range(3)], "rotation": "none"} for n in range(count)]
        yield {
            "format": 2,
            "units": {"length": "cm"},
            "holds": [{"id": "bin", "size": size}],
            "support": 0,
            "items": items,
        }


def holds_in(runs: list[Run]) -> int:
    if any(run.plan["status"] != "complete" for run in runs):
        raise RuntimeError("cargo was left over")
    return sum(len(run.plan["loads"]) for run in runs)


def beside_peer(bench: Bench, runs: list[Run]) -> tuple[object, ...]:
    """The bounds, the holds and the mean gap of all, and for the sample ours and packingsolver's."""
    sample = runs[:: math.ceil(len(runs) / bench.peer_instances)] if bench.peer_instances else []
    theirs = bench.peer(lambda: [sum(packers.packingsolver_bins(run.problem, SECONDS) for run in sample)])
    bound = round(sum(run.plan["search"]["lower_bound"] for run in runs))
    return bound, holds_in(runs), mean_gap(runs), holds_in(sample), theirs


def ivancic(bench: Bench) -> Rows:
    path = bench.data / "data/bins/ivancic.txt"
    problems = [output_of("convert", path, "--instance", n, "--holds", "hold") for n in range(1, 48)]
    yield len(problems), *beside_peer(bench, [bench.run(problem, SECONDS) for problem in problems])


def mpv(bench: Bench) -> Rows:
    with (bench.data / "data/bins/mpv.csv").open() as table:
        published = {row["file"]: int(row["brkga_bins"]) for row in csv.DictReader(table)}
    for boxes in (50, 150):
        names = [name for name in published if name.endswith(f"-{boxes}.txt")]
        runs = [bench.run(problem, SECONDS) for name in names for problem in read_mpv(bench.data / "data/bins" / name)]
        yield boxes, sum(published[name] for name in names), *beside_peer(bench, runs)


def br_crates(kinds: int, pieces: int) -> list[Json]:
    """Light ones, in centimetres and in the ranges of Bischoff and Ratcliff."""
    draw = random.Random(kinds)
    counts = Counter(draw.randrange(kinds) for _ in range(pieces))
    items = []
    for kind, count in sorted(counts.items()):
        size = [draw.randint(*edge) for edge in ((30, 120), (25, 100), (20, 80))]
        mass = round(math.prod(size) * draw.uniform(50e-6, 250e-6), 1)
        items.append({"id": f"c{kind}", "size": size, "mass": mass, "count": count})
    return items


def in_containers(pieces: int, kinds: int) -> Json:
    iso_40 = {"id": "iso-40", "size": [1203.2, 235, 239.2], "max_mass": 26730}
    return {"units": {"length": "cm"}, "holds": [iso_40], "items": br_crates(kinds, pieces)}


def large(bench: Bench) -> Rows:
    for kinds, pieces in ((500, 20_000), (5000, 100_000)):
        run = bench.run(in_containers(pieces, kinds), 30)
        loads = run.plan["loads"]
        volume = sum(math.prod(piece["size"]) for load in loads for piece in load["placements"])
        fill = 100 * volume / len(loads) / (1203.2 * 235 * 239.2)
        offset = max(abs(100 * load["center_of_gravity"][0] / 1203.2 - 50) for load in loads)
        figures = (f"{figure:.1f}" for figure in (fill, offset, run.seconds, run.megabytes))
        yield f"{pieces:,} of {kinds:,} kinds", round(run.plan["search"]["lower_bound"]), holds_in([run]), *figures


def random_shipment(seed: int) -> Json:
    """Small holds of up to three types, and cargo with stops, codes, groups and penalties."""
    draw = random.Random(seed)
    problem = random_load(seed)
    del problem["hold"]
    holds = [
        random_load(seed + 1000 * n)["hold"] | {"id": f"h{n}", "cost": draw.randint(3, 9)}
        for n in range(draw.randint(1, 3))
    ]
    for hold in holds:
        hold["size"][0] = draw.uniform(150, 350)
        window = {"tolerance": [draw.uniform(2, 20), 10, None]}
        options = {"count": draw.randint(1, 3), "max_mass": draw.uniform(1000, 5000), "balance": window}
        hold |= {key: value for key, value in options.items() if draw.random() < 0.3}
    for item in problem["items"]:
        options = {
            "stop": draw.randint(1, 3),
            "codes": draw.sample("ABC", 1),
            "group": draw.choice("pqr"),
            "penalty": draw.random(),
        }
        item |= {key: value for key, value in options.items() if draw.random() < 0.3}
    return problem | {"format": 2, "holds": holds, "segregation": [["A", "B"], ["C", "C"]][: draw.randint(0, 2)]}


def at_random(bench: Bench) -> Rows:
    plans = [bench.run(random_shipment(seed), 0.3).plan for seed in range(100)]
    loads = [load for plan in plans for load in plan["loads"]]
    yield len(plans), len(loads), sum(len(load["placements"]) for load in loads)


PEER = ["Lower bound", "trimpack", "Mean gap (%)", "Of a sample: trimpack", "packingsolver"]
SUITES: Suites = {
    "ivancic": (ivancic, ["Instances", *PEER]),
    "mpv": (mpv, ["Boxes", "BRKGA", *PEER]),
    "random": (at_random, ["Plans accepted", "Loads", "Pieces"]),
    "large": (large, ["Crates", "Lower bound", "Holds", "Mean fill", "Furthest off target (%)", "Seconds", "Peak MB"]),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_options(parser, SUITES)
    parser.add_argument("--peer-instances", type=int, default=8, help="in each row; 0 runs no peer at all")
    arguments = parser.parse_args()
    report(arguments, SUITES, arguments.peer_instances)


if __name__ == "__main__":
    main()
