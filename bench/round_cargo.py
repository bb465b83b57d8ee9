"""Round cargo: equal cylinders, circles in a square, mixed reels, balls, large loads, and random mixes with rules."""

import json
import math
import random
import statistics

from harness import Json
from quality import Bench, Rows, Suites, run_suites
from rules import ISO_20, stacking_rules
from shipments import random_shipment
from speed import back_ends


def case(bench: Bench, name: str) -> Json:
    return dict(json.loads((bench.data / f"cases/round/{name}.json").read_text()))


def cylinder(name: str, diameter: float, height: float, count: int) -> Json:
    return {"id": name, "shape": "cylinder", "size": [diameter, diameter, height], "count": count}


def equal(bench: Bench) -> Rows:
    for name in ("drums-20ft", "reels-40ft", "tins-on-a-pallet"):
        problem = case(bench, name)
        boxes = problem | {"items": [item | {"shape": "box"} for item in problem["items"]]}
        loaded = (len(bench.run(some, 2).plan["placements"]) for some in (problem, boxes))
        yield name, problem["items"][0]["count"], *loaded


def squares(bench: Bench) -> Rows:
    for count in range(10, 51, 10):
        problem = case(bench, f"square-{count}")
        yield count, sum(bench.run(problem, 10, "--seed", seed).plan["status"] == "complete" for seed in range(1, 6))


def reels(bench: Bench) -> Rows:
    for count in (15, 30, 60):
        problem = case(bench, f"mixed-reels-{count}")
        plan = bench.run(problem, 10).plan
        yield count, plan["status"], f"{plan['extent'][0] / problem['hold']['size'][0]:.3f}"


def balls(bench: Bench) -> Rows:
    return back_ends(case(bench, "balls-30"), 5)


def large(bench: Bench) -> Rows:
    """Drums of ten sizes. The figure is the share of the bounding box that they fill."""
    draw = random.Random(1)
    sizes = [(draw.randint(300, 700), draw.randint(400, 950)) for _ in range(10)]
    for count in (1000, 10_000, 100_000):
        items = [cylinder(f"d{n}", *size, count // 10) for n, size in enumerate(sizes)]
        cells = []
        for hold in ([200_000] * 3, [20 * count + 5000, 12_000, 2400]):
            run = bench.run({"format": 3, "units": {"length": "mm"}, "hold": {"size": hold}, "items": items}, 10)
            is_whole = run.plan["status"] == "complete"
            cells.append(f"{100 * run.volume / math.prod(run.plan['extent']):.1f}" if is_whole else "not all placed")
        yield count, *cells


def mixed(bench: Bench) -> Rows:
    """Drums and cartons, with so many containers' worth of bounding boxes."""
    for share in (1, 0.7, 0.3):
        draw = random.Random(1)
        volume = 10 * math.prod(ISO_20["size"])
        drums = [cylinder(f"d{n}", *size, 1) for n, size in enumerate([(61, 88), (48, 75), (38, 56)])]
        cartons: list[Json] = [{"id": f"c{n}", "size": [draw.randint(30, 110) for _ in range(3)]} for n in range(8)]
        for items, part in ((drums, share), (cartons, 1 - share)):
            for item in items:
                item["count"] = round(part * volume / len(items) / math.prod(item["size"]))
        items = [item for item in drums + cartons if item["count"] > 0]
        cells = []
        for own in (items, [item | {"shape": "box"} for item in items]):
            problem = {"format": 3, "units": {"length": "cm"}, "holds": [ISO_20], "items": own}
            cells.append(len(bench.run(problem, 10).plan["loads"]))
        yield f"{100 * share:.0f} %", *cells


def with_cylinders(problem: Json, seed: int) -> Json:
    draw = random.Random(-seed)
    share = draw.choice([0.5, 1])
    for item in problem["items"]:
        item |= stacking_rules(draw, 0.1)
        if draw.random() < share:
            diameter = min(item["size"][:2])
            item |= {"shape": "cylinder", "size": [diameter, diameter, item["size"][2]]}
    return problem | {"format": 3}


def at_random(bench: Bench) -> Rows:
    plans = [bench.run(with_cylinders(random_shipment(seed), seed), 0.5).plan for seed in range(100)]
    yield len(plans), f"{statistics.fmean(len(plan['loads']) for plan in plans):.1f}"


SUITES: Suites = {
    "equal": (equal, ["Case", "Pieces", "Loaded in 2 s", "As boxes"]),
    "squares": (squares, ["Circles", "Runs of five that load them all"]),
    "reels": (reels, ["Reels", "Status", "Share of the hold's length"]),
    "balls": (balls, ["Solver", "Trajectories/s", "cpu is faster by", "Median objective"]),
    "large": (large, ["Drums", "In open space (%)", "Under a ceiling of 2.4 m (%)"]),
    "mixed": (mixed, ["Drums among the cargo", "Containers", "With the drums as boxes"]),
    "random": (at_random, ["Plans accepted", "Mean holds"]),
}


if __name__ == "__main__":
    run_suites(__doc__, SUITES)
