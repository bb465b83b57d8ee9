"""The GPU back ends, executed on the host: their statistics beside the CPU's, and the fused kernel's operations."""

import argparse
import json
import re
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing
from pathlib import Path

import release
from engine import built
from harness import ROOT, Json, output_of, print_table
from quality import Rows, with_gravity

# All that a GPU gives its FP64 units: arithmetic, comparisons and conversions.
FP64 = re.compile(r"\s+v(add|sub|mul|div|sqrt|min|max|u?comi|cmp\w*|fn?m(add|sub)\d+|cvt\w+2)sd|\s+vcvtt?sd2")


def counting(counter: str) -> str:
    """Leaves the flags as they are."""
    return f"pushq %rax; movq {counter}(%rip), %rax; leaq 1(%rax), %rax; movq %rax, {counter}(%rip); popq %rax\n"


def instrumented(line: str) -> str:
    if not FP64.match(line):
        return line
    return counting("fp64_instructions") + (counting("fp64_fused") if line.lstrip().startswith("vf") else "") + line


def counts_in(tree: Path, build: Path, toolkit: Path, folder: Path) -> list[int]:
    runtime = (tree / "tests/gpu/stand_in/block_runtime.hpp").read_text()
    for call, counter in (("sync", "block_barriers"), ("sync_warp", "warp_barriers")):
        runtime = runtime.replace(f"void {call}() const {{", f"void {call}() const {{ ++{counter};")
    (folder / "block_runtime.hpp").write_text(f'extern "C" long block_barriers, warp_barriers;\n{runtime}')
    includes = [f"-I{path}" for path in (folder, tree, tree / "src", tree / "include", toolkit / "include")]
    compiler = ["g++", "-std=c++20", "-O2", '-DTRIMPACK_VERSION=""', *includes]
    scalar = ["-mfma", "-fno-tree-vectorize", "-fno-math-errno", "-mno-red-zone"]
    kernel: list[str | Path] = [*compiler, *scalar, "-S", "-o-", "-xc++", tree / "kernels/cuda/fused_backend.cu"]
    assembly = subprocess.run(kernel, check=True, stdout=subprocess.PIPE, text=True).stdout
    (folder / "kernel.s").write_text("".join(map(instrumented, assembly.splitlines(keepends=True))))
    others = [
        ROOT / "bench/fused_counts.cpp",
        tree / "tests/gpu/stand_in/runtime.cpp",
        *tree.glob("kernels/cuda/*_kernel.cu"),
    ]
    coin = ["-lCbc", "-lCgl", "-lOsiClp", "-lOsi", "-lClp", "-lCoinUtils"]
    libraries: list[str | Path] = [build / "src/libtrimpack_core.a", "-lfmt", *coin, "-fopenmp"]
    # The kernel comes first, so that its copies of inline functions are the ones that are linked.
    linked: list[str | Path] = [folder / "kernel.s", "-xc++", *others, "-xnone", *libraries]
    subprocess.run([*compiler, *linked, "-o", folder / "counts"], check=True)
    return list(json.loads(subprocess.run([folder / "counts"], check=True, capture_output=True).stdout))


def counts(toolkit: Path) -> Rows:
    with tempfile.TemporaryDirectory() as folder:
        ours = counts_in(ROOT, ROOT / "build", toolkit, Path(folder))
        released = counts_in(release.FOLDER, release.program().parent, toolkit, Path(folder))
    names = "FP64 instructions", "FP64 operations, with two for a multiply-add", "Block barriers", "Warp barriers"
    for name, own, other in zip(names, ours, released, strict=True):
        yield name, f"{own:,}", f"{other:,}", f"{other / own:.1f}" if own and other else ""


def pieces_in(store: Path) -> list[tuple[int, str]]:
    with closing(sqlite3.connect(store)) as database:
        return database.execute("SELECT pieces, status FROM trajectories ORDER BY id").fetchall()


def statistics(data: Path, starts: int) -> Rows:
    subprocess.run(["cmake", ROOT / "build", "-DTRIMPACK_TESTS=ON"], check=True, stdout=sys.stderr)
    program = built("trimpack_bench_devices")
    cases: dict[str, Json] = {
        "block30-2": output_of("convert", ROOT / "tests/cases/block30-2.json"),
        "30 supported crates": with_gravity(output_of("convert", data / "cases/compact/crates30-1.json")),
        "Model (8), 30 crates": output_of("convert", data / "cases/speed/crates30.json"),
    }
    for name, problem in cases.items():
        with tempfile.TemporaryDirectory() as folder:
            source, on_cpu = Path(folder, "problem.json"), Path(folder, "cpu.db")
            source.write_text(json.dumps(problem))
            flags = "--strategy", "multistart", "--backend", "cpu", "--starts", starts, "--seed", 1, "--store", on_cpu
            subprocess.run(
                [str(word) for word in (ROOT / "build/trimpack", "solve", source, *flags)], capture_output=True
            )
            for backend in ("cuda", "cuda-dense"):
                store = Path(folder, f"{backend}.db")
                subprocess.run([program, source, str(starts), "1", backend, store], check=True, capture_output=True)
                same = sum(a == b for a, b in zip(pieces_in(on_cpu), pieces_in(store), strict=True))
                comparison = output_of("compare", on_cpu, store, "--json")
                medians = (f"{run['quantiles']['median']:.4g}" for run in comparison["runs"])
                yield name, backend, f"{same} of {starts}", *medians, f"{comparison['tests'][0]['p_value']:.2f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="a folder with cases/: see docs/benchmarks.md")
    parser.add_argument("--suites", nargs="+", choices=["counts", "statistics"], default=["counts", "statistics"])
    parser.add_argument("--starts", type=int, default=100)
    parser.add_argument("--toolkit", type=Path, default=Path("/usr/local/cuda"), help="for CUDA's headers")
    arguments = parser.parse_args()
    if "counts" in arguments.suites:
        print_table(["For a 30-box trajectory", "Now", "The release", "Ratio"], counts(arguments.toolkit))
    if "statistics" in arguments.suites:
        header = ["Case", "Back end", "Same pieces and ending", "Median on cpu", "On this", "p of compare"]
        print_table(header, statistics(arguments.data, arguments.starts))


if __name__ == "__main__":
    main()
