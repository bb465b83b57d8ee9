"""The optimum of a small load by CP-SAT, under only the rules of geometry and the payload.

Lengths are whole centimetres and masses whole kilograms, and the balance target is the default one.
"""

import itertools
import math
from typing import Any

from ortools.sat.python import cp_model

Json = dict[str, Any]


def turns_of(item: Json) -> set[tuple[int, ...]]:
    length, width, height = item["size"]
    upright = {(length, width, height), (width, length, height)}
    by_rotation = {
        "none": {(length, width, height)},
        "upright": upright,
        "any": set(itertools.permutations(item["size"])),
    }
    return by_rotation[item["rotation"]]


def least_objective(problem: Json, pieces: list[Json]) -> float:
    """Return the least objective of these pieces, which is infinite if they do not fit."""
    mass = sum(piece["mass"] for piece in pieces)
    if mass > problem["hold"].get("max_mass", math.inf):
        return math.inf
    walls, gap = problem["clearance"]["walls"], problem["clearance"]["pieces"]
    room = [edge - sides * walls for edge, sides in zip(problem["hold"]["size"], (2, 2, 1), strict=True)]
    model = cp_model.CpModel()
    extent = [model.new_int_var(0, edge, "") for edge in room]
    lows = [[model.new_int_var(0, edge, "") for edge in room] for _ in pieces]
    sizes = [[model.new_int_var(0, edge, "") for edge in room] for _ in pieces]
    for piece, low, size in zip(pieces, lows, sizes, strict=True):
        model.add_allowed_assignments(size, sorted(turns_of(piece)))
        for k in range(3):
            model.add(low[k] + size[k] <= extent[k])
    for i, j in itertools.combinations(range(len(pieces)), 2):
        sides = []
        for (a, b), k in itertools.product(((i, j), (j, i)), range(3)):
            sides.append(model.new_bool_var(""))
            model.add(lows[a][k] + sizes[a][k] + (gap if k < 2 else 0) <= lows[b][k]).only_enforce_if(sides[-1])
        model.add_bool_or(sides)
    # The height of the centre of gravity, in metres, is the moment over 200 times the mass.
    highest = 2 * mass * room[2]
    moment, square = model.new_int_var(0, highest, ""), model.new_int_var(0, highest**2, "")
    model.add(moment == sum(piece["mass"] * (2 * lows[n][2] + sizes[n][2]) for n, piece in enumerate(pieces)))
    model.add_multiplication_equality(square, [moment, moment])
    extents = sum(weight * edge for weight, edge in zip(problem["extent_weights"], extent, strict=True))
    model.minimize(400 * mass**2 * extents + problem["balance"]["weight"] * square)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    status = solver.solve(model)
    if status not in (cp_model.OPTIMAL, cp_model.INFEASIBLE):
        raise RuntimeError("CP-SAT has given no answer")
    return float(solver.objective_value) / (200 * mass) ** 2 if status == cp_model.OPTIMAL else math.inf


def optimum(problem: Json) -> tuple[int, float]:
    """Return the most value that can be loaded, and the least objective of that much."""
    items = problem["items"]
    by_value: dict[int, list[list[Json]]] = {}
    for counts in itertools.product(*(range(item["count"] + 1) for item in items)):
        pieces = [item for item, count in zip(items, counts, strict=True) for _ in range(count)]
        by_value.setdefault(sum(piece["value"] for piece in pieces), []).append(pieces)
    for value in sorted(by_value.keys() - {0}, reverse=True):
        if (least := min(least_objective(problem, pieces) for pieces in by_value[value])) < math.inf:
            return value, least
    return 0, 0
