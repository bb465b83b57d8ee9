"""Tasks that a batch system starts side by side."""

import os
import shutil
import signal
import subprocess

import pytest


def task(**variables):
    return {"env": os.environ | {"SLURM_STEP_NUM_TASKS": "4"} | variables}


@pytest.fixture
def solve(examples):
    return ("solve", examples / "five-boxes.json", "--backend", "cpu")


def test_only_a_real_launcher_or_the_flag_needs_mpi(command, solve):
    command.program = shutil.copy(command.program, command.folder)
    run = (*solve, "--starts", 2)
    assert "MPI" not in command(*run, **task()).stderr
    command(*run, **task(SLURM_STEP_NUM_TASKS="1", PMIX_RANK="0"))
    for launcher in ({"PMI_SIZE": "4"}, {"PMIX_RANK": "0"}, {"OMPI_COMM_WORLD_SIZE": "4"}):
        assert "--mpi no" in command(*run, status=1, **task(**launcher)).stderr
        command(*run, "--mpi", "no", **task(**launcher))
    assert "no trimpack_mpi.so" in command(*run, "--mpi", "yes", status=1).stderr
    assert "--mpi" in command(*run, "--mpi", "maybe", status=2).stderr


def test_tasks_that_are_alone_do_not_write_the_same_file(command, solve):
    first = command.start(*solve, "--time", 600, "--starts", 10**9, "-o", "a.json", stderr=subprocess.PIPE, **task())
    try:
        assert b"one of 4 tasks, but of no MPI job" in first.stderr.readline()
        for flag in ("-o", "--report", "--store"):
            assert "another task is writing" in command(*solve, flag, "a.json", status=2, **task()).stderr
        assert "MPI" not in command(*solve, "--starts", 2, "-o", "b.json", "--mpi", "no", **task()).stderr
    finally:
        first.send_signal(signal.SIGINT)
        first.communicate(timeout=60)
    assert sorted(os.listdir(command.folder)) == ["a.json", "b.json"]
