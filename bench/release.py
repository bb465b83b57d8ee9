"""Builds the last release from this repository's history, to be measured beside the present build."""

import subprocess
import sys
from functools import cache
from pathlib import Path

from harness import ROOT

COMMIT = "4d522e9"
FOLDER = ROOT / f"build/release-{COMMIT}"
BUILD = FOLDER / "build"


def _run(*words: object) -> None:
    subprocess.run([str(word) for word in words], check=True, stdout=sys.stderr)


def _built(target: str, *options: str) -> None:
    if not FOLDER.exists():
        FOLDER.mkdir(parents=True)
        _run("git", "-C", ROOT, "archive", "-o", FOLDER / "source.tar", COMMIT)
        # Without its tests, whose headers would hide ours.
        _run("tar", "-C", FOLDER, "-xf", FOLDER / "source.tar", "--exclude=tests")
    _run("cmake", "-S", FOLDER, "-B", BUILD, "-DTRIMPACK_MPI=OFF", *options)
    _run("cmake", "--build", BUILD, "--parallel", 2, "--target", target)


@cache
def program() -> Path:
    _built("trimpack_cli", "-DTRIMPACK_CUDA=OFF")
    return BUILD / "trimpack"


@cache
def bench_program() -> Path:
    _built("trimpack_bench", "-DTRIMPACK_CUDA=OFF")
    return BUILD / "trimpack_bench"


@cache
def counts_program(toolkit: Path) -> Path:
    """Our `trimpack_bench_counts` and our interpreter, with the release's search and kernels."""
    program()
    cuda = "-DTRIMPACK_CUDA=ON", "-DCMAKE_CUDA_ARCHITECTURES=89-virtual", "-DCMAKE_CUDA_FLAGS=-Xfatbin=-compress=false"
    _built("trimpack_cuda", *cuda)
    includes = [f"-I{path}" for path in (FOLDER, FOLDER / "src", FOLDER / "include", ROOT, toolkit / "include")]
    sources = ROOT / "bench/counts.cpp", ROOT / "bench/peers/release_runtime.cpp"
    objects = [*BUILD.glob("kernels/cuda/**/*_kernel.cu.o"), *BUILD.glob("kernels/cuda/**/fused_backend.cu.o")]
    ours = BUILD / "src/libtrimpack_core.a", ROOT / "build/tests/gpu/ptx/libptx_interpreter.a"
    others = "Cbc", "Cgl", "OsiClp", "Osi", "Clp", "CoinUtils", "fmt", "sqlite3", "zip", "expat", "utf8proc"
    libraries = [*ours, *(f"-l{name}" for name in others), "-fopenmp"]
    _run(
        "g++",
        "-std=c++20",
        "-O1",
        "-DTRIMPACK_LAST_RELEASE",
        *includes,
        *sources,
        *objects,
        *libraries,
        "-o",
        BUILD / "counts",
    )
    return BUILD / "counts"
