"""Round cargo: equal cylinders, circles in a square, mixed reels, balls, large loads, and random mixes with rules."""

import csv
import json
import math
import random
import statistics
import subprocess
import tempfile
from pathlib import Path

from engine import built_with_tests
from harness import PROGRAM, Json, output_of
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
    """The circles are 0.01 % smaller than in the best known packing."""
    with (bench.data / "data/round/radii.csv").open() as table:
        radii = {int(row["circles"]): float(row["radius"]) for row in csv.DictReader(table)}

    def is_loaded(count: int) -> bool:
        items = [cylinder("tin", 2000 * radii[count] * (1 - 1e-4), 100, count)]
        problem = {"format": 3, "units": {"length": "mm"}, "hold": {"size": [1000, 1000, 100]}, "items": items}
        return bool(bench.run(problem, 10).plan["status"] == "complete")

    for counts in (range(2, 21), range(21, 36), range(36, 51)):
        missed = [count for count in counts if not is_loaded(count)]
        yield f"{counts[0]} to {counts[-1]}", f"{len(counts) - len(missed)} of {len(counts)}", missed or ""


def reels(bench: Bench) -> Rows:
    for count in (15, 30, 60):
        problem = case(bench, f"mixed-reels-{count}")
        plan = bench.run(problem, 10).plan
        yield count, plan["status"], f"{plan['extent'][0] / problem['hold']['size'][0]:.3f}"


def balls(bench: Bench) -> Rows:
    return back_ends(case(bench, "balls-30"), 5)


def ball_optima(bench: Bench) -> Rows:
    """The GPU back ends run on the tests' stand-in, which executes their source on a core."""
    source, starts = bench.data / "cases/round/balls-30.json", 100
    stand_in = built_with_tests("trimpack_bench_devices")
    with tempfile.TemporaryDirectory() as folder:
        for backend in ("cpu", "cpu-dense", "cuda", "cuda-dense"):
            store = Path(folder, f"{backend}.db")
            flags = "--strategy", "multistart", "--backend", backend, "--starts", starts, "--seed", 1, "--store", store
            words = (
                [PROGRAM, "solve", source, *flags]
                if "cpu" in backend
                else [stand_in, source, starts, 1, backend, store]
            )
            subprocess.run([str(word) for word in words], check=True, capture_output=True)
            figures = output_of("stats", store, "--json")
            tests = [] if backend == "cpu" else output_of("compare", Path(folder, "cpu.db"), store, "--json")["tests"]
            chances = "".join(f"{test['p_value']:.2f}" for test in tests)
            yield (
                backend,
                figures["converged"],
                f"{figures['quantiles']['median']:.4f}",
                f"{figures['best']:.4f}",
                chances,
            )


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


def as_a_box(item: Json) -> Json:
    """A class of its own keeps other cargo off a drum, which the top of its box would seem to carry."""
    return item | {"shape": "box", "stack_class": item["id"]} if "shape" in item else item


def mixed(bench: Bench) -> Rows:
    """Each shipment has ten containers' worth of bounding boxes."""
    sizes = [(61, 88), (48, 75), (38, 56)]
    for kinds, share in ((1, 1), (1, 0.6), (3, 1), (3, 0.6)):
        draw = random.Random(1)
        volume = 10 * math.prod(ISO_20["size"])
        drums = [cylinder(f"d{n}", *size, 1) for n, size in enumerate(sizes[:kinds])]
        cartons: list[Json] = [{"id": f"c{n}", "size": [draw.randint(30, 110) for _ in range(3)]} for n in range(8)]
        for items, part in ((drums, share), (cartons, 1 - share)):
            for item in items:
                item["count"] = round(part * volume / len(items) / math.prod(item["size"]))
        items = [item for item in drums + cartons if item["count"] > 0]
        cells = []
        for own in (items, [as_a_box(item) for item in items]):
            problem = {"format": 3, "units": {"length": "cm"}, "holds": [ISO_20], "items": own}
            cells.append(len(bench.run(problem, 10).plan["loads"]))
        yield kinds, f"{100 * share:.0f} %", *cells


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
    "squares": (squares, ["Circles", "Loaded whole", "Missed"]),
    "reels": (reels, ["Reels", "Status", "Share of the hold's length"]),
    "balls": (balls, ["Solver", "Trajectories/s", "cpu is faster by", "Median objective"]),
    "optima": (ball_optima, ["Back end", "Converged, of 100", "Median", "Best", "p of compare, against cpu"]),
    "large": (large, ["Drums", "In open space (%)", "Under a ceiling of 2.4 m (%)"]),
    "mixed": (mixed, ["Sizes of drum", "Their share of the cargo", "Containers", "With the drums as boxes"]),
    "random": (at_random, ["Plans accepted", "Mean holds"]),
}


if __name__ == "__main__":
    run_suites(__doc__, SUITES)
