"""Balanced cargo packing: the most compact layout with the centre of gravity on target."""

from trimpack._native import Progress, version
from trimpack._plan import Load, Plan
from trimpack._runs import alternatives, compare, stats
from trimpack._solve import solve

__all__ = ["Load", "Plan", "Progress", "alternatives", "compare", "solve", "stats"]
__version__: str = version
