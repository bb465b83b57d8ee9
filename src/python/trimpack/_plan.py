import html
import json
import os
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from trimpack import _native


class _Placed:
    def __init__(self, figures: dict[str, Any], placements: list[dict[str, Any]]) -> None:
        dims = len(figures["extent"])
        self.objective: float = figures["objective"]
        self.ids: list[str] = [piece["id"] for piece in placements]
        self.centers: NDArray[np.float64] = np.array([piece["center"] for piece in placements], float).reshape(-1, dims)
        self.sizes: NDArray[np.float64] = np.array([piece["size"] for piece in placements], float).reshape(-1, dims)
        # The axis of each cylinder, and -1 for any other piece.
        self.axes: NDArray[np.int64] = np.array([piece.get("axis", -1) for piece in placements], np.int64)
        self.center_of_gravity: NDArray[np.float64] = np.array(figures["center_of_gravity"] or [np.nan] * dims, float)
        self.extent: NDArray[np.float64] = np.array(figures["extent"], float)


class Load(_Placed):
    """One hold of a shipment, with the id of its type. Pieces are in loading order.

    On a flight, `positions` has one for each leg that it flies.
    """

    def __init__(self, load: dict[str, Any]) -> None:
        super().__init__(load, load["placements"])
        self.hold: str = load["hold"]
        self.positions: list[str] = load.get("positions", [])

    def __repr__(self) -> str:
        return f"<{self.hold} with {len(self.ids)} pieces>"


class Plan(_Placed):
    """A verified plan, as `solve` returns it, in the problem's units. Pieces are in loading order.

    That of a shipment has a `cost`, which is also its objective, and `loads`. Its own arrays have the pieces of
    one load after another, and it has no extent or centre of gravity.
    """

    def __init__(self, solved: _native.Solved, index: int = 0) -> None:
        self._solved, self._index = solved, index
        plan = self.to_dict()
        self.cost: float | None = plan.get("cost")
        self.loads: list[Load] = [Load(load) for load in plan.get("loads", [])]
        if self.cost is None:
            super().__init__(plan, plan["placements"])
        else:
            figures = {"objective": self.cost, "extent": [np.nan] * 3, "center_of_gravity": None}
            super().__init__(figures, [piece for load in plan["loads"] for piece in load["placements"]])
        self.complete: bool = plan["status"] == "complete"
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
        return plans_of(self._solved, self._index + 1)

    def alternatives(self, count: int = 5) -> list["Plan"]:
        """The best plans of the run that really differ: that of each of its best families, the best first."""
        return plans_of(self._solved.alternatives(count))

    def to_dict(self) -> dict[str, Any]:
        """The plan in the JSON format."""
        return dict(json.loads(self._solved.plan(self._index)))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the plan as JSON, CSV or xlsx, or the report as HTML, by the extension of the path."""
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


def plans_of(solved: _native.Solved, first: int = 0) -> list[Plan]:
    return [Plan(solved, index) for index in range(first, len(solved))]
