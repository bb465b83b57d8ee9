"""The store of a run that is watched, or that fails."""

import contextlib
import json
import os
import random
import resource
import shutil
import signal
import sqlite3
import subprocess
import time

import pytest

MULTISTART = ("--strategy", "multistart", "--backend", "cpu")


@pytest.fixture
def run(examples):
    return ("solve", examples / "five-boxes.json", *MULTISTART, "--store", "run.db", "-o", "plan.json")


@contextlib.contextmanager
def reading(store):
    """Holds a read transaction, and gives the count of trajectories that it sees."""
    with contextlib.closing(sqlite3.connect(f"file:{store}?mode=ro", uri=True)) as db:
        db.execute("BEGIN")
        yield db.execute("SELECT count(*) FROM trajectories").fetchone()[0]


def wait_for_more_than(count, store):
    for _ in range(3000):
        with contextlib.suppress(sqlite3.Error), reading(store) as now:
            if now > count:
                return
        time.sleep(0.01)
    pytest.fail("nothing was committed")


def starts_in(command, store):
    return command.json("stats", store, "--json")["starts"]


def starts_of_the_plan(command):
    return json.loads((command.folder / "plan.json").read_text())["search"]["starts"]


@contextlib.contextmanager
def running(command, run):
    """Until the block ends. It must then succeed."""
    solver = command.start(*run, "--time", 600, "--threads", 1, stdout=subprocess.DEVNULL)
    try:
        wait_for_more_than(0, command.folder / "run.db")
        yield
    finally:
        solver.send_signal(signal.SIGINT)
        assert solver.wait(60) == 0


def test_a_reader_that_outstays_the_run_costs_it_nothing(command, run):
    with contextlib.ExitStack() as reader:
        with running(command, run):
            seen = reader.enter_context(reading(command.folder / "run.db"))
            wait_for_more_than(seen, command.folder / "run.db")
        assert starts_in(command, "run.db") == starts_of_the_plan(command) > seen


def test_a_store_resumes_under_a_reader_and_ends_as_one_file(command, run):
    command(*run, "--starts", 50)
    assert sorted(os.listdir(command.folder)) == ["plan.json", "run.db"]
    with reading(command.folder / "run.db"):
        command(*run, "--starts", 90, "--resume")
    assert starts_in(command, "run.db") == 90


def test_an_old_store_that_stays_locked_is_carried_on_in_a_copy(command):
    cases = command.root / "tests/cases/format-1"
    shutil.copy(cases / "run.db", command.folder)
    stats = command.json("stats", "run.db", "--json")
    flags = ("--store", "run.db", "--resume", "--seed", stats["seed"], "--strategy", stats["strategy"])
    with reading(command.folder / "run.db") as seen:
        done = command("solve", cases / "problem.json", *flags, "--starts", seen + 3, "--report", "report.html")
    assert "a reader keeps it locked; the whole run is in run.db.rescued" in done.stderr
    assert (starts_in(command, "run.db"), starts_in(command, "run.db.rescued")) == (seen, seen + 3)


def test_a_store_that_is_deleted_meanwhile_is_written_again(command, run):
    with running(command, run):
        (command.folder / "run.db").unlink()
    assert starts_in(command, "run.db.rescued") == starts_of_the_plan(command)


def test_a_full_disk_keeps_the_whole_search_and_the_store(command, examples, run):
    full = command(
        *run,
        "--starts",
        12000,
        status=1,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (300_000, 300_000)),
    )
    assert "--resume" in full.stderr
    command("verify", examples / "five-boxes.json", "plan.json")
    assert starts_in(command, "run.db") < starts_of_the_plan(command) == 12000
    assert not list(command.folder.glob("*rescued*"))
    command(*run, "--starts", 12000, "--resume")
    assert starts_in(command, "run.db") == 12000


def test_a_store_works_where_no_memory_can_be_shared(command, run):
    command(*run, "--starts", 20)
    (command.folder / "run.db-shm").symlink_to("no/such/place")
    assert starts_in(command, "run.db") == 20
    command(*run, "--starts", 30, "--resume")
    assert starts_in(command, "run.db") == 30


def test_the_name_of_a_store_is_no_uri(command, examples):
    command("solve", examples / "five-boxes.json", "--starts", 3, "--store", "a%41?mode=ro#.db")
    assert starts_in(command, "a%41?mode=ro#.db") == 3


def test_a_killed_run_resumes_to_the_same_end(command, examples):
    run = ("solve", examples / "crates30.json", *MULTISTART)
    resume = (*run, "--store", "broken.db", "--resume")
    moments, stored = random.Random(1), 0
    for _ in range(3):
        # No machine ends so many starts before the kill.
        solver = command.start(*resume, "--threads", 1, "--starts", 10**7, stdout=subprocess.DEVNULL)
        try:
            wait_for_more_than(stored, command.folder / "broken.db")
            time.sleep(moments.uniform(0, 0.5))
        finally:
            solver.kill()
        assert solver.wait() == -signal.SIGKILL
        stored = starts_in(command, "broken.db")
    command(*resume, "--starts", stored + 300, "-o", "broken.json")
    command(*run, "--starts", stored + 300, "--store", "whole.db", "-o", "whole.json")
    assert command.outcome("broken.json", "broken.db") == command.outcome("whole.json", "whole.db")


def test_resuming_a_finished_run_gives_its_plan_again(command, run):
    command(*run, "--starts", 20)
    finished, stats = command.outcome("plan.json", "run.db")
    command(*run, "--starts", 20, "--resume")
    again = json.loads((command.folder / "plan.json").read_text())
    # The command has no job to do, so its plan has no key for jobs.
    del again["search"]["seconds"]
    again["search"].pop("kernel_share", None)
    assert again == finished
    assert command.agreed_stats("run.db") == stats


def test_the_best_plans_that_differ_are_written_as_files(command, examples):
    problem = examples / "crates30.json"
    command("solve", problem, "--strategy", "multistart", "--starts", 100, "--store", "run.db")
    text = command("stats", "run.db", "--plans", "best", "--top", 3).stdout
    assert "90 % interval" in text and "distance to the best" in text
    families = command.json("stats", "run.db", "--json")["landscape"]["families"]
    assert sorted(path.name for path in (command.folder / "best").iterdir()) == [f"plan-{n}.json" for n in (1, 2, 3)]
    for family in families[:3]:
        path = command.folder / f"best/plan-{family['family']}.json"
        command("verify", problem, path)
        assert json.loads(path.read_text())["objective"] == pytest.approx(family["objective"])


def test_a_shipment_has_no_landscape(command, examples):
    command("solve", examples / "export-order.csv", "--holds", "iso-40", "--starts", 2, "--store", "run.db")
    assert command.json("stats", "run.db", "--json")["landscape"] is None
    assert "not for a shipment" in command("stats", "run.db", "--plans", "best", status=2).stderr


@pytest.mark.parametrize(
    "damage", ["plan = '{}'", "plan = replace(plan, 'c17', 'c99')", "trajectory = trajectory + 99"]
)
def test_a_damaged_specimen_is_refused_by_the_name_of_its_store(command, examples, damage):
    flags = ("--strategy", "multistart", "--store", "run.db")
    command("solve", examples / "crates30.json", *flags, "--starts", 5)
    with contextlib.closing(sqlite3.connect(command.folder / "run.db")) as database, database:
        database.execute(f"UPDATE drawn SET {damage}")
    assert "run.db: " in command("stats", "run.db", status=2).stderr
    assert "run.db: " in command("solve", examples / "crates30.json", *flags, "--resume", status=2).stderr
