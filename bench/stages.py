"""What each stage of `--strategy auto` contributes, and a plot of quality over time."""

import argparse
import math
import tempfile
from collections.abc import Iterator
from pathlib import Path

from harness import Json, compactness, output_of, print_table, solve
from quality import THREADS, with_gravity

STAGES = "walls", "regions", "greedy", "beam", "rebuild", "squeeze", "jostle", "hop", "slide"
SETTINGS: dict[str, tuple[str, ...]] = {
    "auto": (),
    **{f"without {stage}": ("--without", stage) for stage in STAGES},
    "multistart": ("--strategy", "multistart"),
}
Curve = list[tuple[float, float]]


def quality_over_time(problem: Json, seconds: float, flags: tuple[str, ...]) -> Curve:
    """Compactness where everything is loaded, and utilization otherwise."""
    with tempfile.TemporaryDirectory() as folder:
        store = Path(folder, "run.db")
        run = solve(problem, "--time", seconds, "--threads", THREADS, "--backend", "cpu", "--store", store, *flags)
        summary = output_of("stats", store, "--json")
    hold = math.prod(problem["hold"]["size"])
    by_value = summary["measure"] == "value"
    curve = [
        (clock, 100 * best / hold if by_value else compactness(run.volume, best))
        for clock, best in summary["best_so_far"]
    ]
    return [*curve, (seconds, run.quality)]


def plot(curves: dict[str, dict[str, Curve]], path: Path) -> None:
    from matplotlib import pyplot

    figure, axes = pyplot.subplots(figsize=(7.5, 3.8), layout="constrained")
    for n, case in enumerate(curves["auto"]):
        for setting, style in (("auto", "-"), ("multistart", ":")):
            clocks, values = zip(*curves[setting][case], strict=True)
            axes.step(clocks, values, style, where="post", color=f"C{n}", label=case if setting == "auto" else None)
    axes.set(xscale="log", xlim=(0.03, None), ylim=(30, 100), xlabel="seconds", ylabel="compactness or utilization (%)")
    axes.set_title("auto (solid) and multistart (dotted)", fontsize=10)
    axes.grid(alpha=0.3)
    figure.legend(loc="outside right upper", frameon=False)
    figure.savefig(path, dpi=110)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="a folder with cases/ and data/br/: see docs/benchmarks.md")
    parser.add_argument("--seconds", type=float, default=5)
    parser.add_argument("--plot", type=Path, help="a PNG file to write")
    arguments = parser.parse_args()
    crates = {size: output_of("convert", arguments.data / f"cases/compact/crates{size}-1.json") for size in (30, 100)}
    cases = {
        "30 crates": crates[30],
        "100 crates": crates[100],
        "100 supported": with_gravity(crates[100]),
        "1,000 supported": with_gravity(output_of("convert", arguments.data / "cases/large/crates1000.json")),
        "BR10, no. 1": output_of("convert", arguments.data / "data/br/BR10.txt", "--instance", 1, "--support", 0),
    }
    curves: dict[str, dict[str, Curve]] = {}

    def rows() -> Iterator[tuple[object, ...]]:
        for setting, flags in SETTINGS.items():
            curves[setting] = {
                case: quality_over_time(problem, arguments.seconds, flags) for case, problem in cases.items()
            }
            yield setting, *(f"{curve[-1][1]:.1f}" for curve in curves[setting].values())

    print_table(["Search", *cases], rows())
    if arguments.plot:
        plot(curves, arguments.plot)


if __name__ == "__main__":
    main()
