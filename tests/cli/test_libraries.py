"""What the libraries and the settings of a cluster may do to the command."""

import json
import os
import shutil
import subprocess

import pytest


def preloading(command, source, compiler="gcc"):
    """Returns an environment in which the functions of some C source replace those of the libraries."""
    words = [compiler, "-shared", "-fPIC", "-o", "shim.so", command.write("shim.c", source)]
    subprocess.run(words, cwd=command.folder, check=True)
    return os.environ | {"LD_PRELOAD": str(command.folder / "shim.so")}


@pytest.mark.parametrize("setting", [{"OMP_PROC_BIND": "true"}, {"OMP_PLACES": "cores"}])
def test_pinned_openmp_threads_leave_the_count_of_cores_alone(command, setting):
    def cpu_line(**options):
        return command("devices", **options).stdout.splitlines()[0]

    assert str(len(os.sched_getaffinity(0))) in cpu_line()
    assert cpu_line(env=os.environ | setting) == cpu_line()


def test_what_a_library_prints_stays_out_of_the_plan(command, examples):
    chatty = """#define _GNU_SOURCE
        #include <dlfcn.h>
        #include <stdio.h>
        int _ZN10ClpSimplex4dualEii(void* simplex, int values, int options) {
          puts("chatter");
          int (*dual)(void*, int, int) = dlsym(RTLD_NEXT, "_ZN10ClpSimplex4dualEii");
          return dual(simplex, values, options);
        }"""
    flags = "--holds", "iso-40", "--starts", 1, "-o", "-"
    done = command("solve", examples / "export-order.csv", *flags, env=preloading(command, chatty))
    assert "chatter" in done.stderr
    assert json.loads(done.stdout)["status"] == "complete"


@pytest.mark.skipif(shutil.which("mpicc") is None, reason="MPI is not installed")
def test_an_mpi_without_threads_is_refused(command, examples):
    single = """#include <mpi.h>
        int MPI_Init_thread(int* count, char*** words, int wanted, int* provided) {
          return PMPI_Init_thread(count, words, MPI_THREAD_SINGLE, provided);
        }"""
    environment = preloading(command, single, "mpicc") | {"OMPI_MCA_btl": "self"}
    done = command("solve", examples / "five-boxes.json", "--starts", 1, "--mpi", "yes", env=environment, status=1)
    assert "does not provide MPI_THREAD_SERIALIZED" in done.stderr
