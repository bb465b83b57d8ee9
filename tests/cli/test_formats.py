"""Files as each released format wrote them must keep working. Add a folder for a new format; never edit one."""

import shutil
from pathlib import Path

import pytest

RELEASED = sorted((Path(__file__).parent.parent / "cases").glob("format-*"))


@pytest.mark.parametrize("folder", RELEASED, ids=lambda folder: folder.name)
def test_problems_plans_and_stores_open_whole(command, folder):
    shutil.copytree(folder, command.folder, dirs_exist_ok=True)
    command("verify", "problem.json", "plan.json")
    assert command.json("stats", "run.db", "--json")["starts"] == 4
    command("report", "run.db", "-o", "report.html")
    command("solve", "problem.json", "--starts", 6, "--store", "run.db", "--resume")
    assert command.json("stats", "run.db", "--json")["starts"] == 6
