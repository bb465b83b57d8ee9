"""Whole flights of ULDs: their cost beside that of the reference plans, and random flights for the checkers."""

import csv
import json
import random
import re
import statistics
import subprocess
import tempfile
from pathlib import Path

import release
from harness import PROGRAM, ROOT, Json, Run
from quality import Bench, Rows, Suites, run_suites
from shipments import random_shipment

SECONDS = 20
PARTS = ("uld_cost", "penalties", "trim_cost", "move_cost")


def parts_of(run: Run) -> list[float]:
    """As the report gives them."""
    with tempfile.TemporaryDirectory() as folder:
        problem, plan = Path(folder, "problem.json"), Path(folder, "plan.json")
        problem.write_text(json.dumps(run.problem))
        plan.write_text(json.dumps(run.plan))
        page = subprocess.run([PROGRAM, "report", problem, plan, "-o", "-"], check=True, capture_output=True, text=True)
    return list(json.loads(re.findall(r'"costs":({.*?})', page.stdout)[0]).values())


def beside_reference(bench: Bench, overbooked: bool) -> Rows:
    folder = bench.data / "cases/freighter"
    with (folder / "reference.csv").open() as table:
        references = [row for row in csv.DictReader(table) if row["case"].endswith("overbooked") == overbooked]
    rows = []
    for reference in references:
        run = bench.run(json.loads((folder / f"{reference['case']}.json").read_text()), SECONDS)
        ours, theirs = parts_of(run), [float(reference[part]) for part in PARTS]
        rows.append([*ours, *theirs, run.plan["cost"] / float(reference["cost"])])
        yield reference["case"][:6], *cells(rows[-1])
    yield "Mean", *cells([statistics.mean(column) for column in zip(*rows, strict=True)])


def cells(figures: list[float]) -> list[str]:
    pairs = zip(figures[: len(PARTS)], figures[len(PARTS) : -1], strict=True)
    return [*(f"{ours:,.0f} / {theirs:,.0f}" for ours, theirs in pairs), f"{figures[-1]:.3f}"]


def with_side_limit(flight: Json) -> Json:
    """Give an MD-11F the preset's side arms, and let the sides of its main deck differ by 8 t."""
    preset = json.loads((ROOT / "data/aircraft/md-11f.json").read_text())["aircraft"]["positions"]
    arms = {position["id"]: position.get("side_arm", 0) for position in preset}
    positions = [position | {"side_arm": arms[position["id"]]} for position in flight["aircraft"]["positions"]]
    limit = 8000 * max(arms.values())
    return flight | {"format": 3, "aircraft": flight["aircraft"] | {"positions": positions, "max_side_moment": limit}}


def beside_release(bench: Bench) -> Rows:
    """Run each flight with the release and with this build in turns, since a shared machine's speed drifts."""
    released = Bench(bench.data, release.program(), [])
    with (bench.data / "cases/freighter-2/reference.csv").open() as table:
        references = {row["case"]: float(row["cost"]) for row in csv.DictReader(table)}
    rows = []
    for case, reference in references.items():
        flight = json.loads((bench.data / f"cases/freighter-2/{case}.json").read_text())
        before = released.run(flight, SECONDS).plan["cost"]
        free, limited = (bench.run(problem, SECONDS).plan["cost"] for problem in (flight, with_side_limit(flight)))
        rows.append([free / before, limited / before, free / reference, limited / reference])
        yield case, *(f"{ratio:.3f}" for ratio in rows[-1])
    yield "Mean", *(f"{statistics.mean(column):.3f}" for column in zip(*rows, strict=True))


def random_flight(seed: int) -> Json:
    """A few positions under tight limits, in an aircraft that the cargo can put out of trim."""
    draw = random.Random(seed)
    problem = random_shipment(seed)
    types = [hold["id"] for hold in problem["holds"]]
    cargo = sum(item["mass"] * item.get("count", 1) for item in problem["items"])
    ids = [f"P{n}" for n in range(draw.randint(3, 14))]
    for hold in problem["holds"]:
        hold["tare"] = draw.uniform(0, 100)
    positions = [
        {
            "id": name,
            "arm": 400 * (n // 2),
            "side_arm": 120 if n % 2 else -120,
            "takes": draw.sample(types, draw.randint(1, len(types))),
            "max_mass": cargo * draw.uniform(0.1, 0.6),
            "blocked_by": ids[max(n - 2, 0) : max(n - 1, 0)],
        }
        for n, name in enumerate(ids)
    ]
    arm, play = 100 * len(ids) * draw.uniform(0.6, 1.1), draw.uniform(5, 80)
    aircraft = {
        "empty": {"mass": 2 * cargo, "arm": arm},
        "envelope": [{"mass": 2 * cargo * k, "forward": arm - play / k, "aft": arm + play} for k in (1, 2)],
        "legs": [{"fuel": {"mass": cargo * draw.random(), "arm": arm}, "trim_cost": draw.random() / 20} for _ in "123"],
        "best_arm": arm + play * draw.uniform(-1, 1),
        "move_cost": draw.uniform(0, 3),
        "positions": positions,
        "overlaps": [draw.sample(ids, 2) for _ in range(draw.randint(0, 3))],
        "limits": [{"positions": draw.sample(ids, 3), "max_mass": cargo * draw.uniform(0.2, 0.7)} for _ in "12"],
    }
    if draw.random() < 0.5:
        aircraft["max_side_moment"] = 120 * cargo * draw.uniform(0.02, 0.3)
    return problem | {"format": 3, "aircraft": aircraft}


def at_random(bench: Bench) -> Rows:
    plans = [bench.run(random_flight(seed), 0.3).plan for seed in range(100)]
    loads = [load for plan in plans for load in plan["loads"]]
    yield len(plans), len(loads), sum(len(load["placements"]) for load in loads)


HEADER = ["Flight", "ULDs", "Penalties", "Trim", "Moves", "Cost over the reference's"]
SUITES: Suites = {
    "base": (lambda bench: beside_reference(bench, False), HEADER),
    "overbooked": (lambda bench: beside_reference(bench, True), HEADER),
    "second": (beside_release, ["Flight", "Over the release", "With a side limit", "Over the reference", "With it"]),
    "random": (at_random, ["Plans accepted", "ULDs", "Pieces"]),
}


if __name__ == "__main__":
    run_suites(__doc__, SUITES)
