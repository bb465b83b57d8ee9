"""Trucks under tight axle limits, each of which has a plan that loads everything."""

import math
import random

from harness import Json, Run
from quality import Bench, Rows, Suites, run_suites

SECONDS = 3
WIDTH, HEIGHT = 2440, 2600
PALLETS = [(1200, 800), (800, 1200), (1000, 1200)]


def axle_loads(hold: Json, masses: list[tuple[float, float]]) -> list[float]:
    """Return what each axle bears under some masses, each given with its x."""
    first, second, *_ = (axle["at"] for axle in hold["axles"])
    pivot, last = hold.get("kingpin", first), hold["axles"][-1]["at"]
    on_last = sum(mass * (x - pivot) / (last - pivot) for mass, x in masses)
    on_pivot = sum(mass for mass, _ in masses) - on_last
    on_second = on_pivot * (pivot - first) / (second - first)
    parts = [on_pivot - on_second, on_second, on_last] if "kingpin" in hold else [on_pivot, on_last]
    return [axle["empty"] + part for axle, part in zip(hold["axles"], parts, strict=True)]


def random_vehicle(draw: random.Random) -> Json:
    if draw.random() < 0.35:
        length = draw.randrange(5000, 9000, 100)
        places, empties, more = [-600, round(0.7 * length)], [4500, 3000], {}
    else:
        length = draw.randrange(12000, 13700, 100)
        places, empties, more = [-1600, 2150, round(0.69 * length)], [5700, 4100, 5000], {"kingpin": 1650}
    axles = [{"id": f"a{n + 1}", "at": at, "empty": empties[n]} for n, at in enumerate(places)]
    return {"size": [length, WIDTH, HEIGHT], "axles": axles, **more}


def planted_row(draw: random.Random, cargo: str) -> list[Json]:
    """Return the pieces of one row across the hold, which are all equally long."""
    if cargo in ("pallets", "mixed pallets"):
        length, width = draw.choice(PALLETS if cargo == "mixed pallets" else PALLETS[:1])
        rules = {"stackable": False, "floor_only": True}
        return [{"size": [length, width, draw.randint(600, 2200)], **rules} for _ in range(WIDTH // width)]
    length, row, used = draw.randrange(600, 1600, 50), [], 0
    while (width := draw.randrange(500, 1250, 50)) + used <= WIDTH:
        used += width
        row += [{"size": [length, width, draw.randrange(400, 850, 50)]} for _ in range(draw.randint(1, 3))]
    return row


def planted_truck(seed: int, cargo: str) -> Json:
    """Load a truck row by row, and set each axle's limits 0.3 to 2 % from what it then bears on its worst leg."""
    draw = random.Random(f"{cargo} {seed}")
    hold = random_vehicle(draw)
    length = hold["size"][0]
    end = length * draw.uniform(0.7, 1)
    x, stops = draw.uniform(0, length - end), draw.randint(1, 6)
    end += x
    placed: list[tuple[Json, float]] = []
    while x + (row := planted_row(draw, cargo))[0]["size"][0] <= end:
        placed += [(piece, x + piece["size"][0] / 2) for piece in row]
        x += row[0]["size"][0]
    # The cargo of each stop has a density of its own, and a stop may end in the middle of a row.
    densities = [draw.uniform(0.4, 1.6) for _ in range(stops)]
    for n, (piece, _) in enumerate(reversed(placed)):
        piece |= {"id": f"p{n}", "stop": 1 + n * stops // len(placed)}
        piece["mass"] = math.ceil(1.6 * length / len(placed) * densities[piece["stop"] - 1] * draw.uniform(0.2, 1.8))
    # In a stack, the piece that leaves first is on top, since it comes later in its row.
    legs = [
        axle_loads(hold, [(piece["mass"], at) for piece, at in placed if piece["stop"] > done]) for done in range(stops)
    ]
    for n, axle in enumerate(hold["axles"]):
        axle["max_mass"] = math.ceil(max(axle["empty"], *(leg[n] for leg in legs)) * draw.uniform(1.003, 1.02))
    hold["axles"][1]["min_share"] = round(min(leg[1] / sum(leg) for leg in legs) * draw.uniform(0.98, 0.997), 4)
    items = draw.sample([piece for piece, _ in placed], len(placed))
    return {"format": 3, "units": {"length": "mm"}, "hold": hold, "items": items}


def tally(name: str, runs: dict[str, Run]) -> tuple[str, str, str]:
    missed = [case for case, run in runs.items() if run.plan["status"] != "complete"]
    return name, f"{len(runs) - len(missed)} of {len(runs)}", ", ".join(missed)


def cases(bench: Bench) -> Rows:
    yield tally("cases/trucks", {name: bench.run(case, SECONDS) for name, case in bench.cases("cases/trucks/*.json")})


def planted(bench: Bench) -> Rows:
    for cargo, count in (("pallets", 40), ("mixed pallets", 30), ("crates", 30)):
        yield tally(cargo, {str(seed): bench.run(planted_truck(seed, cargo), SECONDS) for seed in range(count)})


HEADER = ["Trucks", "Loaded whole", "Missed"]
SUITES: Suites = {"cases": (cases, HEADER), "planted": (planted, HEADER)}


if __name__ == "__main__":
    run_suites(__doc__, SUITES)
