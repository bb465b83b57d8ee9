import html
import json
import os
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from trimpack import _native


class Plan:
    """A verified plan, as `solve` returns it, in the problem's units. Pieces are in loading order."""

    def __init__(self, solved: _native.Solved, index: int = 0) -> None:
        self._solved, self._index = solved, index
        plan = self.to_dict()
        placements, dims = plan["placements"], len(plan["extent"])
        self.complete: bool = plan["status"] == "complete"
        self.objective: float = plan["objective"]
        self.ids: list[str] = [piece["id"] for piece in placements]
        self.centers: NDArray[np.float64] = np.array([piece["center"] for piece in placements], float).reshape(-1, dims)
        self.sizes: NDArray[np.float64] = np.array([piece["size"] for piece in placements], float).reshape(-1, dims)
        self.center_of_gravity: NDArray[np.float64] = np.array(plan["center_of_gravity"] or [np.nan] * dims, float)
        self.extent: NDArray[np.float64] = np.array(plan["extent"], float)
        self.unplaced: list[dict[str, Any]] = plan["unplaced"]
        self.search: dict[str, Any] = plan["search"]
        self.warnings: list[str] = plan.get("warnings", [])
        self.notes: list[str] = solved.notes

    @cached_property
    def stats(self) -> dict[str, Any]:
        """What `trimpack stats --json` prints for the run."""
        statistics: dict[str, Any] = json.loads(self._solved.statistics())
        return statistics

    @property
    def optima(self) -> list[dict[str, Any]]:
        """The distinct local optima, best first: `pandas.DataFrame(plan.optima)`."""
        return list(self.stats["optima"])

    @property
    def problem(self) -> dict[str, Any]:
        """The problem as it was read, in the JSON format."""
        return dict(json.loads(self._solved.problem()))

    @property
    def runners_up(self) -> list["Plan"]:
        """The next best distinct plans, if `keep` asked for more than one."""
        return [Plan(self._solved, index) for index in range(self._index + 1, len(self._solved))]

    def to_dict(self) -> dict[str, Any]:
        """The plan in the JSON format."""
        return dict(json.loads(self._solved.plan(self._index)))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the plan as JSON or CSV, or the report as HTML, by the extension of the path."""
        if os.fspath(path).lower().endswith(".html"):
            _native.write_file(os.fspath(path), self._solved.page(self._index))
        else:
            self._solved.write(self._index, os.fspath(path))

    def __repr__(self) -> str:
        return self._solved.summary(self._index).rstrip()

    def _repr_html_(self) -> str:
        page = html.escape(self._solved.page(self._index))
        style = "width:100%;height:760px;border:0"
        return f'<iframe sandbox="allow-scripts allow-modals" style="{style}" srcdoc="{page}"></iframe>'
