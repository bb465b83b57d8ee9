import contextlib
import json
import os
import shutil
import sqlite3
import subprocess

import pytest

pytestmark = pytest.mark.skipif(shutil.which("mpirun") is None, reason="MPI is not installed")


def on(ranks):
    permissions = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1", "OMPI_MCA_btl": "self,vader"}
    return {"launcher": ["mpirun", "--oversubscribe", "-n", str(ranks)], "env": os.environ | permissions}


def multistart(examples, starts, name):
    return (
        "solve",
        examples / "il76.json",
        "--strategy",
        "multistart",
        "--backend",
        "cpu",
        "--starts",
        starts,
        "--store",
        f"{name}.db",
        "-o",
        f"{name}.json",
    )


def test_one_two_and_four_ranks_give_the_same_plan_and_counts(command, examples):
    outcomes = []
    for ranks in (1, 2, 4):
        assert command(*multistart(examples, 1501, ranks), **on(ranks)).stdout.count("Objective") == 1
        outcomes.append(command.outcome(f"{ranks}.json", f"{ranks}.db"))
    assert outcomes[0][1][0] == 1501
    assert outcomes[0] == outcomes[1] == outcomes[2]


def test_another_number_of_ranks_resumes(command, examples):
    command(*multistart(examples, 600, "whole"))
    command(*multistart(examples, 250, "parts"), **on(2))
    command(*multistart(examples, 600, "parts"), "--resume", **on(3))
    assert command.outcome("parts.json", "parts.db") == command.outcome("whole.json", "whole.db")


def test_ranks_search_together(command, examples):
    manifest = (examples / "relief-flight.csv", "--hold", "c-130")
    command("solve", *manifest, "--starts", 16, "--store", "run.db", "-o", "plan.json", **on(2))
    command("verify", *manifest, "plan.json")
    assert command.json("stats", "run.db", "--json")["starts"] == 16


def test_an_error_on_one_rank_ends_the_job_with_its_message(command, examples):
    job = on(1)
    job["launcher"] += [command.program, "solve", str(examples / "il76.json"), "--time", "600", ":", "-n", "1"]
    assert "rank 1: missing.json: cannot read" in command("solve", "missing.json", status=2, **job).stderr


def test_ranks_plan_a_shipment_together(command, examples):
    manifest = (examples / "relief-flight.csv", "--holds", "pmc")
    command("solve", *manifest, "--starts", 6, "--store", "run.db", "-o", "plan.json", **on(2))
    command("verify", *manifest, "plan.json")
    assert command.json("stats", "run.db", "--json")["starts"] == 6


def test_ranks_that_share_part_of_a_machine_divide_its_cores(command, examples):
    # The machine seems larger than the cores that the ranks may use, as with a socket or a cpuset.
    source = command.write("larger.c", "int get_nprocs(void) { return 1000; }")
    subprocess.run(["cc", "-shared", "-fPIC", source, "-o", "larger.so"], cwd=command.folder, check=True)
    job = on(2)
    job["launcher"] += ["--bind-to", "none", "env", f"LD_PRELOAD={command.folder / 'larger.so'}"]
    command(*multistart(examples, 10, "run"), **job)
    with contextlib.closing(sqlite3.connect(command.folder / "run.db")) as db:
        threads = json.loads(db.execute("SELECT options FROM run").fetchone()[0])["threads"]
    assert threads == (len(os.sched_getaffinity(0)) + 1) // 2


def test_ranks_plan_a_flight_together(command):
    problem = command.root / "tests/cases/shipments/small-flight.json"
    command("solve", problem, "--starts", 6, "-o", "plan.json", **on(2))
    assert "loads 7 of 7" in command("verify", problem, "plan.json").stdout
