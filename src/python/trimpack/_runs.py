"""What the commands `stats` and `compare` say about run stores."""

import json
import os
from typing import Any

from trimpack import _native
from trimpack._plan import Plan, plans_of


def stats(store: str | os.PathLike[str]) -> dict[str, Any]:
    """Return what `trimpack stats --json` prints, with all the optima."""
    return dict(json.loads(_native.statistics(os.fspath(store))))


def compare(*stores: str | os.PathLike[str]) -> dict[str, Any]:
    """Return what `trimpack compare --json` prints for two or more stores of one problem."""
    return dict(json.loads(_native.compare([os.fspath(store) for store in stores])))


def alternatives(store: str | os.PathLike[str], count: int = 5) -> list[Plan]:
    """Return the best plans of a store that really differ, which `trimpack stats --plans` writes."""
    return plans_of(_native.alternatives(os.fspath(store), count))
