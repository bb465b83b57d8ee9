"""How near the optimum trimpack can say that it is: its proofs beside CP-SAT's, their soundness, and its forecasts."""

import math
import random
import tempfile
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import fmean, median

from harness import Json, Run, output_of, random_crates, solve
from large import in_open_space
from peers import packers, relaxation
from quality import THREADS, Bench, Rows, Suites, run_suites

SECONDS = 10


def unturned_crates(count: int, seed: int) -> list[Json]:
    return [item | {"rotation": "none"} for item in random_crates(count, seed=seed)]


def timings(seconds: list[float], loads: int) -> tuple[str, str]:
    """Describe the times of those loads that were proven."""
    return f"{len(seconds)} of {loads}", f"{median(seconds):.3f} / {max(seconds):.3f}" if seconds else ""


def times(bench: Bench) -> Rows:
    for count, loads in ((7, 20), (9, 20), (11, 5)):
        ours, theirs = [], []
        for seed in range(loads):
            problem = in_open_space(unturned_crates(count, seed)) | {"support": 0}
            plan = bench.run(problem, SECONDS).plan
            began = time.perf_counter()
            peer = packers.cp_sat_solution(problem, SECONDS, THREADS)
            theirs += [time.perf_counter() - began] if peer.is_proven else []
            ours += [plan["search"]["seconds"]] if plan["search"]["optimal"] else []
            if plan["search"]["lower_bound"] > peer.extent_sum + 1e-6:
                raise RuntimeError(f"CP-SAT beats the bound of {count} crates with seed {seed}")
        yield count, *timings(ours, loads), *timings(theirs, loads)


def random_small_problem(seed: int) -> Json:
    """Make two to six pieces with a random mix of rules, in a hold that is often too small for them."""
    draw = random.Random(seed)
    step = draw.choice([1, 10, 20])
    items: list[Json] = []
    left = draw.randint(2, 6)
    while left > 0:
        size = [step * round(draw.uniform(25, 100) / step) for _ in range(3)]
        item = {"id": f"k{left}", "size": size, "mass": draw.randint(1, 30), "value": draw.randint(1, 4)}
        item |= {"count": min(draw.choice([1, 1, 2, 3]), left), "rotation": draw.choice(["none", "upright", "any"])}
        rules = {
            "stackable": False,
            "floor_only": True,
            "max_top_load": draw.randint(0, 40),
            "stop": draw.randint(1, 3),
        }
        items.append(item | {key: value for key, value in rules.items() if draw.random() < 0.1})
        left -= items[-1]["count"]
    edges = [draw.randint(*draw.choice([(105, 150), (105, 150), (150, 400)])) for _ in range(3)]
    limits = {
        "max_mass": draw.randint(30, 90),
        "keep_out": [{"min": [0, 0, 0], "max": [30, 30, 30]}],
        "cuts": [{"normal": [0, 1, 1], "offset": edges[1] + edges[2] - 30}],
        "door": {"at": "min_x"},
        "max_floor_load": draw.randint(100, 300),
        "zones": [{"from": 0, "to": 50, "max_mass": draw.randint(10, 50)}],
    }
    return {
        "units": {"length": "cm"},
        "hold": {"size": edges} | {key: value for key, value in limits.items() if draw.random() < 0.12},
        "support": draw.choice([0, 0, 0.5, 0.75, 1]),
        "clearance": {"walls": draw.choice([0, 0, 2]), "pieces": draw.choice([0, 0, 3])},
        "extent_weights": draw.choice([[1, 1, 1], [1, 1, 1], [1, 0, 0], [1, 2, 3]]),
        "balance": {"weight": draw.choice([0, 1, 1, 5])},
        "items": items,
    }


def judged(run: Run) -> dict[str, bool]:
    """Hold the claims of a plan against CP-SAT's optimum, which no valid plan can beat."""
    search, items = run.plan["search"], {item["id"]: item for item in run.problem["items"]}
    pieces = [items[piece["id"]] for piece in run.plan["placements"]]
    value = sum(piece["value"] for piece in pieces)
    most, least = relaxation.optimum(run.problem)
    is_complete = len(pieces) == sum(item["count"] for item in items.values())
    of_these = least if is_complete else relaxation.least_objective(run.problem, pieces) if pieces else 0
    meets = value == most and math.isclose(run.plan["objective"], least, rel_tol=1e-7)
    overflows = most < sum(item["count"] * item["value"] for item in items.values())
    return {
        "bound too high": search["lower_bound"] > of_these * (1 + 1e-7),
        "proven optimal": search["optimal"],
        "not optimal": search["optimal"] and not meets,
        "proven not to fit": search.get("cannot_all_fit", False),
        "fits": search.get("cannot_all_fit", False) and not overflows,
    }


def soundness(bench: Bench) -> Rows:
    def claims_of(seed: int) -> list[str]:
        flags = "--starts", 40, "--threads", 1, "--backend", "cpu"
        verdicts = judged(solve(random_small_problem(seed), *flags, checkers=bench.checkers))
        return [claim for claim, holds in verdicts.items() if holds]

    problems = 1000
    with ThreadPoolExecutor(THREADS) as pool:
        counts = Counter(claim for claims in pool.map(claims_of, range(problems)) for claim in claims)
    yield problems, *(counts[claim] for claim in CLAIMS)


def forecasts(_: Bench) -> Rows:
    problems, flags = 20, ("--strategy", "multistart", "--threads", THREADS, "--backend", "cpu")
    model = {"model": "asymmetric", "hold": {"min": [-3] * 3, "max": [3] * 3}, "balance": {"target": [0] * 3}}
    rows, bests = [], []
    for seed in range(problems):
        problem = model | {"items": unturned_crates(30, seed)}
        with tempfile.TemporaryDirectory() as folder:
            store = Path(folder, "run.db")
            solve(problem, *flags, "--starts", 1000, "--seed", 1, "--store", store)
            rows.append(output_of("stats", store, "--json")["independent"]["forecast"][1])
        bests.append(solve(problem, *flags, "--starts", 10_000, "--seed", 2).plan["objective"])
    held = sum(row["low"] <= best <= row["high"] for row, best in zip(rows, bests, strict=True))
    errors = [best - row["best"] for row, best in zip(rows, bests, strict=True)]
    width = fmean(row["high"] - row["low"] for row in rows)
    yield f"{held} of {problems}", f"{width:.3f}", f"{fmean(errors):+.3f}", f"{fmean(map(abs, errors)):.3f}"


CLAIMS = ["bound too high", "proven optimal", "not optimal", "proven not to fit", "fits"]
SUITES: Suites = {
    "times": (times, ["Crates", "trimpack proves", "Median / longest (s)", "CP-SAT proves", "Median / longest (s)"]),
    "soundness": (soundness, ["Problems", *(claim.capitalize() for claim in CLAIMS)]),
    "forecasts": (forecasts, ["Intervals that hold", "Mean width", "Mean error", "Mean absolute error"]),
}


if __name__ == "__main__":
    run_suites(__doc__, SUITES)
