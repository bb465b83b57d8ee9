"""Hands Python's values to the library, which does all reading and checking."""

import csv
import io
import json
import os
import tempfile
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from trimpack import _native
from trimpack._plan import Plan

Path = str | os.PathLike[str]
READING_OPTIONS = (
    "length_unit",
    "mass_unit",
    "decimal",
    "encoding",
    "mass_per",
    "rotation",
    "sheet",
    "header_row",
    "merged_count",
    "repeated_rows",
)


def solve(
    problem: Path | Mapping[str, Any] | Iterable[Any],
    *,
    hold: Path | Sequence[float] | None = None,
    time: float | None = None,
    starts: int | None = None,
    seed: int = 1,
    threads: int = 0,
    strategy: str = "auto",
    backend: str = "auto",
    devices: Sequence[int] = (),
    keep: int = 1,
    store: Path | None = None,
    resume: bool = False,
    progress: Callable[[_native.Progress], bool | None] | None = None,
    columns: Mapping[str, str | int] | None = None,
    instance: int | None = None,
    lanes: int = 0,
    ignore_column: str | Iterable[str] = (),
    skip_incomplete: bool = False,
    holds: str | Iterable[str | Sequence[Any]] = (),
    aircraft: Path | None = None,
    legs: str | float | Iterable[str | float | Sequence[Any]] | None = None,
    stow: str = "centre",
    **flags: Any,
) -> Plan:
    """Find a verified plan.

    `problem` is the path of any file that the command reads, a dict in the JSON format, or the rows of a
    manifest: a DataFrame, dicts, or lists whose first is the header. The other arguments are the flags of
    `trimpack solve`, with underscores: `support=0.9`, `target=(6, 1.2, None)`, `zone=[(0, 2, 500), (2, 4, 900)]`.
    `holds` makes it a shipment: `"iso-40"`, or with counts and costs,
    `[("iso-20", 3, 1200), ("iso-40", None, 2000)]`. `aircraft` makes it a flight: `aircraft="md-11f"`, with the
    fuel of each leg as `legs=["64t", "25t"]`, or each as its fuel, that fuel's arm and its trim cost.

    `progress` is called about ten times a second. If it returns False, the best plan so far is returned.
    Bad input raises ValueError with the command's message.
    """
    reading = _native.ReadOptions()
    reading.hold = "" if hold is None else _text(hold, "x")
    reading.holds = _entries(holds)
    reading.aircraft = _text(aircraft, "")
    flags["legs"] = None if legs is None else _entries(legs)
    reading.columns = {field: str(column) for field, column in (columns or {}).items()}
    reading.instance = instance
    reading.ignore_columns = [ignore_column] if isinstance(ignore_column, str) else list(ignore_column)
    reading.skip_incomplete = skip_incomplete
    given = {name: value for name, value in flags.items() if value is not None}
    for name in given.keys() & READING_OPTIONS:
        setattr(reading, name, _text(given.pop(name), " "))
    reading.settings = [
        (name.replace("_", "-"), _text(entry, "x" if name == "door" else ","))
        for name, value in given.items()
        for entry in (value if _is_list(value) and all(map(_is_list, value)) else [value])
    ]
    source = _native.read(*_name_and_content(problem), reading)
    for message in source.warnings:
        warnings.warn(message, stacklevel=2)

    # The table of optima comes from a store, so a run without one gets a temporary one.
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "run.db") if store is None else os.fspath(store)
        options = _native.Options(
            strategy, backend, time, starts, seed, threads, list(devices), keep, path, resume, lanes, stow
        )
        plan = Plan(_native.solve(source, options, progress))
    for message in plan.warnings:
        warnings.warn(message, stacklevel=2)
    return plan


def _is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)


def _text(value: Any, separator: str) -> str:
    """A value as it would be typed. None and pandas' missing values are blank."""
    if _is_list(value):
        return separator.join(_text(part, separator) for part in value)
    text = str(value)
    return "" if not isinstance(value, str) and text in ("None", "nan", "<NA>", "NaT") else text


def _entries(value: Any) -> str:
    """With commas between them, and colons between the parts of each."""
    return ",".join(_text(entry, ":") for entry in (value if _is_list(value) else [value]))


def _cell(value: Any, title: Any) -> str:
    """A list is a size, or else one of codes or of types of hold."""
    has_words = _is_list(value) and all(isinstance(part, str) and part[:1].isalpha() for part in value)
    return _text(value, " " if has_words or title == "holds" else "x")


def _name_and_content(problem: Any) -> tuple[str, str | None]:
    if isinstance(problem, str | os.PathLike):
        return os.fspath(problem), None
    if isinstance(problem, Mapping):
        return "problem", json.dumps(problem, default=lambda value: value.tolist())
    if hasattr(problem, "itertuples"):
        frame = problem.reset_index() if problem.index.name else problem
        rows = [frame.columns, *frame.itertuples(index=False)]
    else:
        rows = list(problem.iter_rows(named=True) if hasattr(problem, "iter_rows") else problem)
    if rows and isinstance(rows[0], Mapping):
        header = list(dict.fromkeys(key for row in rows for key in row))
        rows = [header, *([row.get(key) for key in header] for row in rows)]
    text = io.StringIO()
    titles = dict(enumerate(rows[0])) if rows else {}
    csv.writer(text).writerows([_cell(cell, titles.get(n)) for n, cell in enumerate(row)] for row in rows)
    return "rows", text.getvalue()
