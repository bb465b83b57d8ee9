"""Builds the last release from this repository's history, to be measured beside the present build."""

import subprocess
import sys
from functools import cache
from pathlib import Path

from harness import ROOT

COMMIT = "ffaf25a"
FOLDER = ROOT / "build/release"


def _run(*words: object) -> None:
    subprocess.run([str(word) for word in words], check=True, stdout=sys.stderr)


@cache
def program() -> Path:
    if not (FOLDER / "build/trimpack").exists():
        FOLDER.mkdir(parents=True, exist_ok=True)
        _run("git", "-C", ROOT, "archive", "-o", FOLDER / "source.tar", COMMIT)
        _run("tar", "-C", FOLDER, "-xf", FOLDER / "source.tar")
        _run("cmake", "-S", FOLDER, "-B", FOLDER / "build", "-DTRIMPACK_CUDA=OFF", "-DTRIMPACK_MPI=OFF")
        _run("cmake", "--build", FOLDER / "build", "--parallel", 2, "--target", "program")
    return FOLDER / "build/trimpack"


@cache
def loads_program() -> Path:
    """Counts the release's greedy loads, as `trimpack_bench loads` counts ours."""
    build = program().parent
    includes = [f"-I{FOLDER / part}" for part in (".", "src", "include")]
    libraries = [build / "src/libtrimpack_core.a", "-lfmt", "-lsqlite3", "-lzip", "-lexpat", "-fopenmp"]
    source = ROOT / "bench/peers/release_loads.cpp"
    _run("g++", "-std=c++20", "-O3", *includes, source, *libraries, "-o", build / "release_loads")
    return build / "release_loads"
