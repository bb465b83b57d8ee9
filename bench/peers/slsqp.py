"""Model (8), of boxes or balls, for SciPy's SLSQP, with analytic Jacobians and the same kind of random starts."""

import time
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize

Array = NDArray[np.float64]
EPSILON = 0.01


class AsymmetricModel:
    """The unknowns are the centres, then the overhangs past the lower walls, then past the upper ones."""

    def __init__(self, problem: dict[str, Any]) -> None:
        items = problem["items"]
        self.half: Array = np.array([item["size"] for item in items]) / 2
        masses = np.array([item["mass"] for item in items])
        self.weights: Array = masses / masses.sum()
        self.low, self.high = np.array(problem["hold"]["min"]), np.array(problem["hold"]["max"])
        self.target = np.array(problem.get("balance", {}).get("target", (self.low + self.high) / 2))
        self.boxes, self.dims = self.half.shape
        self.first, self.second = np.triu_indices(self.boxes, 1)
        coordinates = np.eye(self.half.size)
        per_axis = np.tile(np.eye(self.dims), (self.boxes, 1))
        self.wall_rows = np.block([[coordinates, per_axis, 0 * per_axis], [-coordinates, 0 * per_axis, per_axis]])

    def centres(self, z: Array) -> Array:
        return z[: self.half.size].reshape(self.half.shape)

    def objective(self, z: Array) -> tuple[float, Array]:
        offset = self.weights @ self.centres(z) - self.target
        gradient = np.concatenate([2 * np.outer(self.weights, offset).ravel(), np.ones(2 * self.dims)])
        return float(z[self.half.size :].sum() + offset @ offset), gradient

    def gaps(self, z: Array) -> tuple[Array, Array]:
        apart = self.centres(z)[self.first] - self.centres(z)[self.second]
        return apart, np.abs(apart) - self.half[self.first] - self.half[self.second]

    def distances(self, z: Array) -> tuple[Array, Array]:
        """The distance of each pair, and its gradient by the first centre."""
        apart, gaps = self.gaps(z)
        return np.maximum(gaps, EPSILON * gaps).sum(axis=1), np.where(gaps >= 0, 1, EPSILON) * np.where(
            apart >= 0, 1.0, -1.0
        )

    def constraints(self, z: Array) -> Array:
        room = np.concatenate([(-self.half - self.low).ravel(), (self.high - self.half).ravel()])
        return np.concatenate([self.wall_rows @ z + room, self.distances(z)[0]])

    def jacobian(self, z: Array) -> Array:
        gaps, slopes = self.distances(z)
        rows = np.zeros((len(gaps), self.boxes + 2, self.dims))
        rows[np.arange(len(gaps)), self.first] = slopes
        rows[np.arange(len(gaps)), self.second] = -slopes
        return np.vstack([self.wall_rows, rows.reshape(len(gaps), -1)])

    def start(self, random: np.random.Generator) -> Array:
        side = 4 * self.half.mean(axis=0) * self.boxes ** (1 / self.dims)
        centres = self.target + side * random.uniform(-0.5, 0.5, self.half.shape)
        below, above = self.low - (centres - self.half).min(axis=0), (centres + self.half).max(axis=0) - self.high
        return np.concatenate([centres.ravel(), below, above])


class BallModel(AsymmetricModel):
    def distances(self, z: Array) -> tuple[Array, Array]:
        apart = self.gaps(z)[0]
        lengths = np.linalg.norm(apart, axis=1)
        return lengths - self.half[self.first, 0] - self.half[self.second, 0], apart / lengths[:, None]


def trajectories(problem: dict[str, Any], seconds: float) -> tuple[float, float]:
    """Trajectories a second, and their median objective."""
    has_balls = problem["items"][0].get("shape") == "ball"
    model, random = (BallModel if has_balls else AsymmetricModel)(problem), np.random.default_rng(1)
    rows = {"type": "ineq", "fun": model.constraints, "jac": model.jacobian}
    objectives = []
    began = time.perf_counter()
    while time.perf_counter() - began < seconds:
        found = minimize(
            model.objective, model.start(random), jac=True, method="SLSQP", constraints=rows, options={"maxiter": 1000}
        )
        objectives.append(found.fun)
    return len(objectives) / (time.perf_counter() - began), float(np.median(objectives))
