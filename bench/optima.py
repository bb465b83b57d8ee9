"""Whether the loads in a store are local optima: how many converge, and what linearizing the best again gains."""

import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

from harness import Json, Run, output_of, solve
from quality import Bench, Rows, Suites, run_suites, with_gravity


def from_its_plan(run: Run) -> Json:
    """The problem of just the pieces that were loaded, turned as they were, and starting where they are."""
    items = {item["id"]: item for item in run.problem["items"]}

    def placed(number: int, piece: Json) -> Json:
        where = {"size": piece["size"], "start": piece["center"], "cg_offset": piece.get("cg_offset", [0, 0, 0])}
        return dict(items[piece["id"]]) | where | {"id": str(number), "count": 1, "rotation": "none"}

    return run.problem | {"items": [placed(*entry) for entry in enumerate(run.plan["placements"])]}


def row(bench: Bench, name: str, problem: Json, strategy: str) -> tuple[object, ...]:
    with tempfile.TemporaryDirectory() as folder:
        store = Path(folder, "run.db")
        run = bench.run(problem, 10, "--strategy", strategy, "--store", store)
        with closing(sqlite3.connect(store)) as database:
            query = "SELECT sum(status = 'converged'), count(*) FROM trajectories"
            converged, recorded = database.execute(query).fetchone()
    again = solve(from_its_plan(run), "--strategy", "given", "--starts", 1).plan
    gain = 1 - again["objective"] / run.plan["objective"]
    return name, strategy, len(run.plan["placements"]), f"{converged} of {recorded}", f"{gain:.1g}"


def convergence(bench: Bench) -> Rows:
    crates = with_gravity(output_of("convert", bench.data / "cases/large/crates10000.json"))
    flights = [*bench.cases("cases/flights/*.csv", "--hold", "il-76"), *bench.cases("cases/flights/*.json")]
    for name, problem in (*flights, ("10,000 supported crates", crates)):
        for strategy in ("auto", "multistart"):
            yield row(bench, name, problem, strategy)


SUITES: Suites = {"convergence": (convergence, ["Case", "Strategy", "Pieces", "Converged", "Gain of the best"])}


if __name__ == "__main__":
    run_suites(__doc__, SUITES)
