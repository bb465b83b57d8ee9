"""Other packing tools on the same problems. Each raises ImportError if its package is not installed."""

import itertools
import math
from typing import Any

Json = dict[str, Any]


def cp_sat_extent_sum(problem: Json, seconds: float, threads: int) -> float:
    """The least sum of extents that CP-SAT finds for unturned boxes without gravity, in whole centimetres.

    The balance term is left out: in a hold this large, any layout can be shifted onto the target.
    """
    from ortools.sat.python import cp_model

    sizes = sorted(([round(100 * edge) for edge in item["size"]] for item in problem["items"]), key=math.prod)
    hold = [round(100 * edge) for edge in problem["hold"]["size"]]
    model = cp_model.CpModel()
    extent = [model.new_int_var(max(size[k] for size in sizes), hold[k], "") for k in range(3)]
    corner = [[model.new_int_var(0, hold[k] - size[k], "") for k in range(3)] for size in sizes]
    for (low, size), k in itertools.product(zip(corner, sizes, strict=True), range(3)):
        model.add(low[k] + size[k] <= extent[k])
    for i, j in itertools.combinations(range(len(sizes)), 2):
        sides = []
        for (a, b), k in itertools.product(((i, j), (j, i)), range(3)):
            sides.append(model.new_bool_var(""))
            model.add(corner[a][k] + sizes[a][k] <= corner[b][k]).only_enforce_if(sides[-1])
        model.add_bool_or(sides)
    # Mirror images are ruled out, and the volume gives a bound.
    for k in range(3):
        model.add(2 * corner[-1][k] + sizes[-1][k] <= extent[k])
    model.add(sum(extent) >= math.floor(3 * sum(map(math.prod, sizes)) ** (1 / 3)))
    model.minimize(sum(extent))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, threads
    found = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return float(solver.objective_value) / 100 if found else math.nan


def packingsolver_utilization(problem: Json, seconds: float) -> float:
    """Its `box` solver, which has no support rule, with the problem's allowed rotations. It picks its own threads."""
    from packingsolver import box

    builder = box.InstanceBuilder()
    builder.set_objective(box.Objective.Knapsack)
    builder.add_bin_type(*map(round, problem["hold"]["size"]))
    for item in problem["items"]:
        rule = item["rotation"]
        edges = {"any": ["length", "width", "height"], "upright": ["height"]}[rule] if isinstance(rule, str) else rule
        upward = [{"length": "X", "width": "Y", "height": "Z"}[edge] for edge in edges]
        rotations = [rotation for rotation in box.Rotation if rotation.name[2] in upward]
        builder.add_item_type(*map(round, item["size"]), rotations=rotations, copies=item["count"])
    parameters = box.OptimizeParameters()
    parameters.time_limit, parameters.verbosity_level = seconds, 0
    volume = box.optimize(builder.build(), parameters).solution.item_volume()
    return float(100 * volume / math.prod(problem["hold"]["size"]))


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
