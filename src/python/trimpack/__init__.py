"""Balanced cargo packing: the most compact layout with the centre of gravity on target."""

from trimpack._native import Progress, version
from trimpack._plan import Load, Plan
from trimpack._solve import solve

__all__ = ["Load", "Plan", "Progress", "solve"]
__version__: str = version
