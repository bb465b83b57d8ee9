"""Other packing tools on the same problems. Each raises ImportError if its package is not installed."""

import itertools
import math
from typing import Any, NamedTuple

Json = dict[str, Any]


def shelves(sizes: list[list[int]]) -> list[list[int]]:
    """Lower corners for a plain layout in rows and layers, of about a cube. The boxes come tallest first."""
    side = max(1.3 * sum(map(math.prod, sizes)) ** (1 / 3), *map(max, sizes))
    corners, x, y, z, row_end, layer_end = [], 0, 0, 0, 0, 0
    for length, width, height in sizes:
        if x + length > side:
            x, y = 0, row_end
        if y + width > side:
            x, y, z, row_end = 0, 0, layer_end, 0
        corners.append([x, y, z])
        x, row_end, layer_end = x + length, max(row_end, y + width), max(layer_end, z + height)
    return corners


class CpSatSolution(NamedTuple):
    extent_sum: float
    is_proven: bool


def cp_sat_solution(problem: Json, seconds: float, threads: int) -> CpSatSolution:
    """The least sum of extents that CP-SAT finds for unturned boxes without gravity, in whole centimetres.

    The balance term is left out: in a hold this large, any layout can be shifted onto the target.
    It starts from a plain layout, since on a hundred boxes it finds no useful one in time.
    """
    from ortools.sat.python import cp_model

    sizes = sorted(([round(100 * edge) for edge in item["size"]] for item in problem["items"]), key=lambda s: -s[2])
    hold = [round(100 * edge) for edge in problem["hold"]["size"]]
    start = shelves(sizes)
    reach = [max(low[k] + size[k] for low, size in zip(start, sizes, strict=True)) for k in range(3)]
    model = cp_model.CpModel()
    extent = [model.new_int_var(max(size[k] for size in sizes), hold[k], "") for k in range(3)]
    corner = [[model.new_int_var(0, hold[k] - size[k], "") for k in range(3)] for size in sizes]
    for k in range(3):
        model.add_hint(extent[k], reach[k])
        for i, size in enumerate(sizes):
            model.add(corner[i][k] + size[k] <= extent[k])
            model.add_hint(corner[i][k], start[i][k])
        # Mirror images are ruled out.
        model.add(2 * corner[0][k] + sizes[0][k] <= extent[k])
    for i, j in itertools.combinations(range(len(sizes)), 2):
        sides = []
        for (a, b), k in itertools.product(((i, j), (j, i)), range(3)):
            sides.append(model.new_bool_var(""))
            model.add(corner[a][k] + sizes[a][k] <= corner[b][k]).only_enforce_if(sides[-1])
            model.add_hint(sides[-1], start[a][k] + sizes[a][k] <= start[b][k])
        model.add_bool_or(sides)
    model.add(sum(extent) >= math.floor(3 * sum(map(math.prod, sizes)) ** (1 / 3)))
    model.minimize(sum(extent))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, threads
    status = solver.solve(model)
    found = solver.objective_value if status in (cp_model.OPTIMAL, cp_model.FEASIBLE) else sum(reach)
    return CpSatSolution(found / 100, status == cp_model.OPTIMAL)


def packingsolver_solution(problem: Json, seconds: float) -> Any:
    """Its `box` solver, which has no support rule, with the problem's allowed rotations. It picks its own threads."""
    from packingsolver import box

    builder = box.InstanceBuilder()
    if "holds" in problem:
        builder.set_objective(box.Objective.BinPacking)
        pieces = sum(item.get("count", 1) for item in problem["items"])
        builder.add_bin_type(*map(round, problem["holds"][0]["size"]), copies=pieces)
    else:
        builder.set_objective(box.Objective.Knapsack)
        builder.add_bin_type(*map(round, problem["hold"]["size"]))
    for item in problem["items"]:
        rule = item["rotation"]
        named = {"any": ["length", "width", "height"], "upright": ["height"], "none": []}
        upward = [
            {"length": "X", "width": "Y", "height": "Z"}[edge]
            for edge in (named[rule] if isinstance(rule, str) else rule)
        ]
        rotations = [rotation for rotation in box.Rotation if rotation.name[2] in upward] or [box.Rotation.XYZ]
        builder.add_item_type(*map(round, item["size"]), rotations=rotations, copies=item.get("count", 1))
    parameters = box.OptimizeParameters()
    parameters.time_limit, parameters.verbosity_level = seconds, 0
    return box.optimize(builder.build(), parameters).solution


def packingsolver_utilization(problem: Json, seconds: float) -> float:
    return float(100 * packingsolver_solution(problem, seconds).item_volume() / math.prod(problem["hold"]["size"]))


def packingsolver_bins(problem: Json, seconds: float) -> float:
    """Infinite if it leaves any box out."""
    solution = packingsolver_solution(problem, seconds)
    pieces = sum(item.get("count", 1) for item in problem["items"])
    return float(solution.number_of_bins()) if solution.number_of_items() == pieces else math.inf


def py3dbp_utilization(problem: Json) -> float:
    """One greedy pass. It has no time limit and no support rule, and turns every box freely, which favours it."""
    import py3dbp

    packer = py3dbp.Packer()
    packer.add_bin(py3dbp.Bin("hold", *problem["hold"]["size"], 1))
    for item in problem["items"]:
        for _ in range(item["count"]):
            packer.add_item(py3dbp.Item(item["id"], *item["size"], 0))
    packer.pack(bigger_first=True)
    return float(100 * sum(item.get_volume() for item in packer.bins[0].items) / packer.bins[0].get_volume())
