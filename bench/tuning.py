"""Compares settings of the search's parameters with their defaults, with no new build."""

import argparse
import json
import subprocess
from pathlib import Path
from statistics import fmean, stdev

from engine import built, printed_for
from harness import Json, Run, output_of, print_table
from quality import THREADS


def figure_of(problem: Json, plan: Json) -> float:
    """A shipment's cost, a complete load's compactness, or else the share of the hold that is full."""
    return float(plan["cost"]) if "cost" in plan else Run(problem, plan, 0, 0).quality


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problems", type=Path, nargs="*", help="with none, the parameters are listed")
    parser.add_argument("--set", nargs="+", action="append", default=[], metavar="NAME=VALUE", help="one row each")
    parser.add_argument("--seconds", type=float, default=5)
    parser.add_argument("--seeds", type=int, default=4)
    arguments = parser.parse_args()
    program = built("trimpack_bench")
    rows: list[list[str]] = [[], *arguments.set]
    # A wrong name is found before any time is spent.
    listings = [subprocess.run([program, "parameters", *row], check=True, stdout=subprocess.PIPE) for row in rows]
    if not arguments.problems:
        print_table(["Parameter", "Value"], json.loads(listings[-1].stdout).items())
        return

    def cell(problem: Json, settings: list[str]) -> str:
        def plan_with(seed: int) -> Json:
            words = [arguments.seconds, THREADS, seed, *settings]
            return printed_for(problem, lambda path: [program, "timed", path, *words])

        figures = [figure_of(problem, plan_with(seed)) for seed in range(1, max(arguments.seeds, 2) + 1)]
        return f"{fmean(figures):.2f} ± {stdev(figures) / len(figures) ** 0.5:.2f}"

    problems = [output_of("convert", path) for path in arguments.problems]
    print_table(
        ["Settings", *(path.stem for path in arguments.problems)],
        ([" ".join(row) or "defaults", *(cell(problem, row) for problem in problems)] for row in rows),
    )


if __name__ == "__main__":
    main()
