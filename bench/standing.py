"""Solves random loads with little support and mixed densities, and holds each plan against outside checkers."""

import argparse
import math
import random
from concurrent.futures import ThreadPoolExecutor

from harness import Json, add_checker_option, print_table, solve


def random_load(seed: int) -> Json:
    draw = random.Random(seed)
    step = draw.choice([1, 5, 10, None])

    def edge(low: float, high: float) -> float:
        length = draw.uniform(low, high)
        return step * round(length / step) if step else length

    def item(number: int) -> Json:
        size = [edge(25, 150), edge(25, 110), edge(20, 90)]
        mass = 3e-5 * math.prod(size) * 30 ** draw.random()
        entry = {"id": f"k{number}", "size": size, "mass": mass, "count": draw.randint(1, 7)}
        entry["rotation"] = draw.choice(["upright", "upright", "any"])
        if draw.random() < 0.15:
            entry["max_top_load"] = [mass * draw.uniform(0, 6) for _ in range(3)]
        return entry

    hold: Json = {"size": [draw.randint(250, 700), 235, 239]}
    if draw.random() < 0.3:
        hold["door"] = {"at": draw.choice(["min_x", "max_x"])}
    if draw.random() < 0.2:
        hold["cuts"] = [{"normal": [0, 44, 50], "offset": 44 * 235 + 50 * 180}]
    items = [item(number) for number in range(draw.randint(5, 35))]
    return {"units": {"length": "cm"}, "hold": hold, "support": draw.uniform(0.3, 1), "items": items}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--problems", type=int, default=500)
    add_checker_option(parser)
    arguments = parser.parse_args()

    def search_of(seed: int) -> Json:
        strategy = "multistart" if seed % 5 == 0 else "auto"
        flags = ("--time", 0.25, "--threads", 1, "--backend", "cpu", "--strategy", strategy)
        plan = solve(random_load(seed), *flags, checkers=arguments.checker).plan
        return dict(plan["search"], pieces=len(plan["placements"]))

    with ThreadPoolExecutor(2) as pool:
        searches = list(pool.map(search_of, range(arguments.problems)))
    totals = [sum(search[key] for search in searches) for key in ("pieces", "starts", "failed")]
    print_table(["Plans accepted", "Pieces", "Starts", "Starts that failed"], [(len(searches), *totals)])


if __name__ == "__main__":
    main()
