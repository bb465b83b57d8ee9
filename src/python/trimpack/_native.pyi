from collections.abc import Callable

version: str

class ReadOptions:
    hold: str
    holds: str
    aircraft: str
    length_unit: str
    mass_unit: str
    decimal: str
    encoding: str
    mass_per: str
    header_row: str
    merged_count: str
    repeated_rows: str
    rotation: str
    sheet: str
    columns: dict[str, str]
    instance: int | None
    settings: list[tuple[str, str]]
    ignore_columns: list[str]
    skip_incomplete: bool

class Options:
    def __init__(
        self,
        strategy: str,
        backend: str,
        time: float | None,
        starts: int | None,
        seed: int,
        threads: int,
        devices: list[int],
        keep: int,
        store: str,
        resume: bool,
        lanes: int,
        stow: str,
        /,
    ) -> None: ...

class Progress:
    seconds: float
    starts: int
    placed: int
    objective: float | None

class Source:
    warnings: list[str]

class Solved:
    notes: list[str]
    def __len__(self) -> int: ...
    def problem(self) -> str: ...
    def plan(self, index: int, /) -> str: ...
    def statistics(self) -> str: ...
    def alternatives(self, count: int, /) -> Solved: ...
    def summary(self, index: int, /) -> str: ...
    def page(self, index: int, /) -> str: ...
    def write(self, index: int, path: str, /) -> None: ...

def read(name: str, content: str | None, options: ReadOptions) -> Source: ...
def solve(source: Source, options: Options, progress: Callable[[Progress], bool | None] | None) -> Solved: ...
def statistics(store: str, /) -> str: ...
def compare(stores: list[str], /) -> str: ...
def alternatives(store: str, count: int, /) -> Solved: ...
def write_file(path: str, content: str, /) -> None: ...
