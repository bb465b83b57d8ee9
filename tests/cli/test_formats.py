"""Files as each released format wrote them must keep working. Add a folder for a new format; never edit one."""

import shutil
from pathlib import Path

import pytest

CASES = Path(__file__).parent.parent / "cases"
RELEASED = sorted(CASES.glob("format-*"))


@pytest.mark.parametrize("folder", RELEASED, ids=lambda folder: folder.name)
def test_problems_plans_and_stores_open_whole(command, folder):
    shutil.copytree(folder, command.folder, dirs_exist_ok=True)
    command("verify", "problem.json", "plan.json")
    assert command.json("stats", "run.db", "--json")["starts"] == 4
    command("report", "run.db", "-o", "report.html")
    command("solve", "problem.json", "--starts", 6, "--store", "run.db", "--resume")
    assert command.json("stats", "run.db", "--json")["starts"] == 6


def test_an_old_multistart_store_keeps_its_rows_apart_and_its_tipping_plans_out(command):
    shutil.copytree(CASES / "standing", command.folder, dirs_exist_ok=True)
    shutil.copy(command.folder / "release-0.1.db", command.folder / "run.db")
    old = command.json("stats", "run.db", "--json")
    assert old["independent"]["starts"] == 4
    command("report", "run.db", "-o", "report.html")
    assert "Do not load this plan" in (command.folder / "report.html").read_text()

    multistart = ("solve", "mixed-densities.json", "--strategy", "multistart")
    resumed = command(*multistart, "--starts", 10, "--store", "run.db", "--resume", "-o", "plan.json", status=3)
    assert "would tip or have no loading order" in resumed.stderr
    command("verify", "mixed-densities.json", "plan.json", status=3)
    mixed = command.json("stats", "run.db", "--json")
    assert (mixed["starts"], mixed["superseded"], mixed["independent"]["starts"]) == (10, 4, 6)
    assert mixed["quantiles"] == mixed["generators"]["restart"]["quantiles"]
    assert mixed["generators"]["random"]["quantiles"] == old["quantiles"]

    # The same options, but another search: these are two sides, and not one side with more seeds.
    for seed in (2, 3):
        command(*multistart, "--starts", 4, "--threads", 1, "--seed", seed, "--store", f"{seed}.db", status=3)
    tests = command.json("compare", "release-0.1.db", "2.db", "3.db", "--json")["tests"]
    assert [(test["first"], test["second"]) for test in tests] == [("release-0.1.db", "2.db (with 1 more seeds)")]


def test_verify_names_the_piece_that_tips(command):
    shutil.copytree(CASES / "standing", command.folder, dirs_exist_ok=True)
    assert "plank: tips over" in command("verify", "overhang.json", "overhang-tipping-plan.json", status=1).stdout
