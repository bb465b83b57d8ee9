"""The rules of orders: the cases, random shipments, what stacking rules cost, and groups kept in few holds."""

import csv
import json
import math
import random
import statistics

import release
from harness import Json, random_crates
from large import in_open_space, outcome
from quality import Bench, Rows, Suites, run_suites
from shipments import br_crates, random_shipment

ISO_20: Json = {"id": "iso-20", "size": [589.8, 235.2, 239.3]}


def figure_of(plan: Json, name: str) -> object:
    counts = [len(load["placements"]) for load in plan.get("loads", [plan])]
    figures = {"placed": sum(counts), "holds": len(counts), "cost": plan.get("cost")}
    return figures[name] if name in figures else (counts[0] if len(set(counts)) == 1 else counts)


def cases(bench: Bench) -> Rows:
    with (bench.data / "cases/rules/expected.csv").open() as table:
        for row in csv.DictReader(table):
            run = bench.run(json.loads((bench.data / f"cases/rules/{row['case']}.json").read_text()), 1)
            yield row["case"], row["figure"], row["value"], figure_of(run.plan, row["figure"])


def stacking_rules(draw: random.Random, share: float = 0.15) -> Json:
    options = {"max_layers": draw.randint(1, 4), "fragile": True, "stack_class": draw.choice("ab")}
    return {key: value for key, value in options.items() if draw.random() < share}


def random_order(seed: int) -> Json:
    """A few kinds of carton for any number of vans and containers. A group has no limits that contradict it."""
    draw = random.Random(seed)
    holds = [{"id": "small", "size": [330, 170, 180], "cost": 1}, {"id": "large", "size": [590, 235, 239], "cost": 2}]
    rules = {"groups": draw.choice(["few", "whole", "together"]), "even_mass": draw.random() < 0.3}
    items = []
    for n in range(draw.randint(3, 14)):
        size = [draw.randint(20, 160), draw.randint(20, 120), draw.randint(20, 70)]
        mass = round(math.prod(size) * draw.uniform(20e-6, 1200e-6), 1)
        item = {"id": f"k{n}", "size": size, "count": draw.randint(1, 8), "mass": mass}
        options = {
            "rotation": "any",
            "max_top_load": 3 * mass,
            "stop": draw.randint(1, 3),
            "max_per_hold": draw.randint(1, 5),
            "holds": [draw.choice(holds)["id"]],
        }
        item |= {key: value for key, value in options.items() if draw.random() < 0.15} | stacking_rules(draw)
        may_join = rules["groups"] != "together" or not item.keys() & {"max_per_hold", "holds"}
        items.append(item | ({"group": f"g{draw.randint(1, 6)}"} if may_join and draw.random() < 0.4 else {}))
    support = draw.choice([0.5, 0.6, 0.75, 1])
    return {"format": 3, "units": {"length": "cm"}, "support": support, "holds": holds, "items": items} | rules


def with_order_rules(problem: Json, seed: int) -> Json:
    draw = random.Random(-seed)
    for item in problem["items"]:
        options = {"max_per_hold": draw.randint(1, 5), "holds": [draw.choice(problem["holds"])["id"]]}
        item |= {key: value for key, value in options.items() if draw.random() < 0.15} | stacking_rules(draw)
    rules = {"groups": draw.choice(["few", "whole", "together"]), "even_mass": draw.random() < 0.3}
    return problem | {"format": 3} | rules


def is_contradiction(left: Json) -> bool:
    return any(words in left["reason"] for words in ("fits no type", "a hold takes only", "segregated", "stops"))


def at_random(bench: Bench) -> Rows:
    sets = {
        "Orders": [random_order(seed) for seed in range(300)],
        "Tight holds, with all rules": [with_order_rules(random_shipment(seed), seed) for seed in range(100)],
    }
    for name, problems in sets.items():
        left = [bench.run(problem, 0.5).plan["unplaced"] for problem in problems]
        others = sum(not all(map(is_contradiction, entries)) for entries in left)
        yield name, len(problems), sum(map(bool, left)) - others, others


def cost_in_fill(bench: Bench) -> Rows:
    for name, keys in {
        "None": (),
        "`max_layers`": ("max_layers",),
        "`fragile`": ("fragile",),
        "`stack_class`": ("stack_class",),
        "All three": ("max_layers", "fragile", "stack_class"),
    }.items():
        cells = []
        for count in (100, 1000, 10_000):
            draw = random.Random(count)
            rules = [{key: value for key, value in stacking_rules(draw).items() if key in keys} for _ in range(count)]
            items = [item | own for item, own in zip(random_crates(count), rules, strict=True)]
            cells.append(outcome(bench.run(in_open_space(items) | {"format": 3}, 10)))
        yield name, *cells


def orders(seed: int, holds: float, kinds: int) -> Json:
    """Fifty orders with the volume of so many containers. Each has a few of the kinds of carton, or its own."""
    draw = random.Random(seed)
    catalogue = br_crates(kinds, 100 * kinds)
    items: list[Json] = []
    volume = 0.0
    while volume < holds * math.prod(ISO_20["size"]):
        item: Json = draw.choice(catalogue) | {"id": f"i{len(items)}", "count": draw.randint(1, 12)}
        items.append(item | {"group": f"order{draw.randrange(50)}"})
        volume += item["count"] * math.prod(item["size"])
    return {"format": 2, "units": {"length": "cm"}, "holds": [ISO_20], "items": items}


def splits_of(problem: Json, plan: Json) -> int:
    group_of = {item["id"]: item["group"] for item in problem["items"]}
    parts = [{group_of[piece["id"]] for piece in load["placements"]} for load in plan["loads"]]
    return sum(map(len, parts)) - len(set().union(*parts))


def groups(bench: Bench) -> Rows:
    released = Bench(bench.data, release.program(), [])
    for kinds in (20, 2000):
        for holds in (9.3, 9.6, 9.9):
            problem = orders(1, holds, kinds)
            before, now = (side.run(problem, 10).plan for side in (released, bench))
            figures = [f"{len(plan['loads'])} / {splits_of(problem, plan)}" for plan in (before, now)]
            together = bench.run(problem | {"format": 3, "groups": "together"}, 10).plan
            yield kinds, holds, *figures, now["search"].get("cost_together"), len(together["loads"])


def even_masses(bench: Bench) -> Rows:
    for pieces in (300, 1000, 2900, 3000):
        items = br_crates(pieces // 10, pieces)
        problem = {"format": 3, "units": {"length": "cm"}, "holds": [ISO_20], "items": items}
        mass_of = {item["id"]: item["mass"] for item in items}
        cells = []
        for even in (False, True):
            loads = bench.run(problem | {"even_mass": even}, 10).plan["loads"]
            masses = [sum(mass_of[piece["id"]] for piece in load["placements"]) for load in loads]
            cells += [len(loads), f"{100 * (max(masses) / statistics.mean(masses) - 1):.2f}"]
        yield pieces, *cells


SUITES: Suites = {
    "cases": (cases, ["Case", "Figure", "Expected", "trimpack"]),
    "random": (at_random, ["Shipments", "Plans accepted", "Cargo left for a contradiction", "For want of room"]),
    "stacking": (cost_in_fill, ["Rule", "100 crates", "1,000", "10,000"]),
    "groups": (groups, ["Kinds", "Volume", "The release: holds / splits", "trimpack", "Together: told", "Solved"]),
    "even": (even_masses, ["Crates", "Holds", "Heaviest over the mean (%)", "With `even_mass`", "Over the mean (%)"]),
}


if __name__ == "__main__":
    run_suites(__doc__, SUITES)
