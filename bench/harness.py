"""Runs the command as a user would, and measures it from outside."""

import argparse
import json
import math
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parent.parent
PROGRAM = ROOT / "build/trimpack"
Json = dict[str, Any]


@dataclass
class Run:
    problem: Json
    plan: Json
    seconds: float
    megabytes: float

    @property
    def rate(self) -> float:
        """Trajectories a second."""
        return float(self.plan["search"]["starts"] / self.plan["search"]["seconds"])

    @property
    def volume(self) -> float:
        pieces = self.plan["placements"]
        return float(sum(math.prod(piece["size"]) * (math.pi / 4 if "axis" in piece else 1) for piece in pieces))

    @property
    def utilization(self) -> float:
        return float(100 * self.volume / math.prod(self.problem["hold"]["size"]))

    @property
    def compactness(self) -> float:
        return compactness(self.volume, sum(self.plan["extent"]))

    @property
    def offsets(self) -> list[float]:
        """Of the centre of gravity from the middle, along and across, in per cent of the hold."""
        return [abs(100 * self.plan["center_of_gravity"][k] / self.problem["hold"]["size"][k] - 50) for k in (0, 1)]

    @property
    def gap(self) -> float:
        """How far the objective, or the cost of a shipment, is above its lower bound, in per cent."""
        return float(100 * (self.plan.get("cost", self.plan.get("objective")) / self.plan["search"]["lower_bound"] - 1))

    @property
    def quality(self) -> float:
        return self.compactness if self.plan["status"] == "complete" else self.utilization


def compactness(volume: float, extent_sum: float) -> float:
    """In per cent: a solid cube has 100."""
    return 100 * volume / (extent_sum / 3) ** 3


def output_of(*arguments: object) -> Json:
    done = subprocess.run([PROGRAM, *map(str, arguments)], check=True, capture_output=True)
    return dict(json.loads(done.stdout))


def add_checker_option(parser: argparse.ArgumentParser) -> None:
    explanation = "a Python script that takes PROBLEM PLAN, and fails on a bad plan; may be repeated"
    parser.add_argument("--checker", type=Path, action="append", default=[], help=explanation)


def check(problem: Json, plan: Json, checkers: Sequence[Path]) -> None:
    """Raises RuntimeError if any rejects the plan."""
    with tempfile.TemporaryDirectory() as folder:
        files = Path(folder, "problem.json"), Path(folder, "plan.json")
        for path, content in zip(files, (problem, plan), strict=True):
            path.write_text(json.dumps(content))
        for checker in checkers:
            verdict = subprocess.run([sys.executable, checker, *files], capture_output=True, text=True)
            if verdict.returncode != 0:
                raise RuntimeError(f"{checker.name} rejects a plan: {verdict.stdout}{verdict.stderr}")


def solve(
    problem: Json, *flags: object, launcher: Sequence[str] = (), checkers: Sequence[Path] = (), program: Path = PROGRAM
) -> Run:
    """Raises RuntimeError if the command fails, or if a checker rejects its plan."""
    with tempfile.TemporaryDirectory() as folder:
        source, result, memory = (Path(folder, name) for name in ("problem.json", "plan.json", "memory"))
        source.write_text(json.dumps(problem))
        # GNU time, because a child of this process would inherit its peak memory.
        words = ["time", "--quiet", "-f", "%M", "-o", memory, *launcher, program, "solve", source, "-o", result, *flags]
        began = time.perf_counter()
        done = subprocess.run([str(word) for word in words], capture_output=True, text=True)
        seconds = time.perf_counter() - began
        if done.returncode not in (0, 3):
            raise RuntimeError(done.stderr.strip())
        plan = json.loads(result.read_text())
        check(problem, plan, checkers)
        return Run(problem, plan, seconds, int(memory.read_text()) / 1024)


def random_crates(kinds: int, count: int = 1, seed: int = 0) -> list[Json]:
    draw = random.Random(kinds + 1_000_000 * seed)
    sizes = [[round(draw.uniform(*edge), 2) for edge in ((0.3, 1.2), (0.3, 1), (0.2, 0.8))] for _ in range(kinds)]
    return [
        {"id": f"c{n}", "size": size, "mass": round(math.prod(size) * draw.uniform(80, 400), 1), "count": count}
        for n, size in enumerate(sizes)
    ]


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """As Markdown, row by row as they come."""
    print(f"\n| {' | '.join(header)} |\n|{'---|' * len(header)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
