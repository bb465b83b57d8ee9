import json
import math
import os
import pty
import signal
import subprocess

import pytest

CUBES = {"hold": {"size": [2, 1, 1]}, "items": [{"id": "cube", "size": [1, 1, 1], "mass": 4, "count": 2}]}
MULTISTART = ("--strategy", "multistart", "--backend", "cpu")


def test_solve_verify_and_convert_agree(command, examples):
    manifest = (examples / "relief-flight.csv", "--hold", "c-130")
    summary = command("solve", *manifest, "--starts", 4, "-o", "plan.json").stdout
    assert "142 pieces in 10 items, 12686.6 kg, lengths in cm" in summary
    assert "lower bound" in summary
    command("convert", *manifest, "-o", "problem.json")
    assert "is valid" in command("verify", "problem.json", "plan.json").stdout
    workbook = command.json("convert", examples / "relief-flight.xlsx", "--hold", "c-130")
    assert workbook == json.loads((command.folder / "problem.json").read_text())


def test_exit_statuses(command):
    problem = command.write("cubes.json", CUBES)
    plan = command.json("solve", problem, "--starts", 2, "-o", "-")
    assert plan["status"] == "complete"
    assert "over the payload" in command("solve", problem, "--starts", 2, "--max-mass", 5, status=3).stdout
    plan["placements"][0]["center"][0] = 1
    assert "overlap" in command("verify", problem, command.write("plan.json", plan), status=1).stdout
    assert "is not valid" in command("report", problem, "plan.json", "-o", "report.html", status=1).stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["missing.json"], "missing.json: cannot read"),
        (["cubes.json", "-o", "no/folder/plan.json"], "no/folder/plan.json: cannot write"),
        (["cubes.json", "--report", "."], "it is a directory"),
        (["cubes.json", "--store", "no/folder/run.db"], "cannot write"),
        (["cubes.json", "-o", "cubes.json"], "uses the file for something else"),
        (["cubes.json", "--strategy", "best"], "--strategy"),
        (["cubes.json", "--strategy", "given"], "cubes.json: items[0]"),
        (["cubes.json", "--threads", "many"], "--threads"),
        (["cubes.json", "--hold", "1x0x1"], "--hold: every edge must be positive"),
        (["cubes.json", "--colour"], "--colour"),
    ],
)
def test_bad_input_exits_2_before_the_search(command, arguments, message):
    command.write("cubes.json", CUBES)
    assert message in command("solve", *arguments, "--starts", 10**12, status=2).stderr
    assert os.listdir(command.folder) == ["cubes.json"]


def test_ctrl_c_gives_the_best_plan_so_far_after_a_progress_line(command, examples):
    screen, terminal = pty.openpty()
    problem = examples / "crates30.json"
    solver = command.start(
        "solve", problem, "--time", 600, "-o", "plan.json", stderr=terminal, stdout=subprocess.DEVNULL
    )
    shown = b""
    while b"with 30 pieces" not in shown:
        shown += os.read(screen, 1000)
    solver.send_signal(signal.SIGINT)
    assert solver.wait(60) == 0
    command("verify", problem, "plan.json")


def test_keep_writes_distinct_plans(command, examples):
    command("solve", examples / "il76.json", *MULTISTART, "--starts", 50, "--keep", 3, "-o", "plan.json")
    plans = [json.loads((command.folder / name).read_text()) for name in ("plan.json", "plan-2.json", "plan-3.json")]
    assert len({json.dumps(plan["placements"]) for plan in plans}) == 3
    assert [plan["objective"] for plan in plans] == sorted(plan["objective"] for plan in plans)


def test_sweeps_rank_settings_but_not_different_problems(command, examples):
    sweep = ("sweep", examples / "il76.json", "--starts", 150, "--backend", "cpu", "--json")
    strategies = command.json(*sweep, "--vary", "strategy=auto,multistart", "--seeds", 2, "--dir", "a")
    assert len(strategies["runs"]) == 4
    assert len(strategies["tests"]) == 1
    weights = command.json(*sweep, "--vary", "C=0.5,2", "--dir", "b")
    assert weights["tests"] == []
    assert "not ranked" in weights["verdict"]
    assert "different problems" in command("compare", *(command.folder / "b").iterdir(), status=2).stderr
    assert "not independent" in command("stats", "a/strategy-auto-seed-1.db").stdout


def test_partial_loads_are_shown_as_a_share_of_the_cargo(command):
    items = [{"id": str(n), "size": [410 + 13 * n, 700 - 11 * n, 300 + 37 * (n % 7)]} for n in range(40)]
    problem = command.write(
        "full.json", {"units": {"length": "mm"}, "hold": {"size": [2000, 1300, 1200]}, "items": items}
    )
    for seed in (1, 2):
        command(
            "solve",
            problem,
            "--strategy",
            "multistart",
            "--starts",
            8,
            "--seed",
            seed,
            "--store",
            f"{seed}.db",
            status=3,
        )
    stats = command.json("stats", "1.db", "--json")
    assert (stats["measure"], stats["converged"]) == ("value", 8)
    best = 100 * stats["quantiles"]["best"] / sum(math.prod(item["size"]) for item in items)
    for text in (command("stats", "1.db").stdout, command("compare", "1.db", "2.db", "--report", "both.html").stdout):
        assert "% of the cargo" in text
        assert f"{best:.6g}" in text
        assert "e+0" not in text
    command("report", "1.db", "-o", "one.html")
    for page in ("one.html", "both.html"):
        assert "% of the cargo" in (command.folder / page).read_text()


def test_without_a_gpu_auto_says_why_and_cuda_fails(command):
    problem = command.write("cubes.json", CUBES)
    hidden = {"env": os.environ | {"CUDA_VISIBLE_DEVICES": ""}}
    assert "running on the CPU: " in command("solve", problem, "--starts", 1, **hidden).stderr
    assert "no usable GPU: " in command("solve", problem, "--backend", "cuda", status=1, **hidden).stderr
    assert "gpu    none: " in command("devices", **hidden).stdout


def test_it_runs_without_wide_instructions(command, examples):
    plain = {"env": os.environ | {"TRIMPACK_SIMD": "baseline"}}
    assert "baseline" in command("devices", **plain).stdout
    assert (
        command.json("solve", examples / "five-boxes.json", "--strategy", "given", "-o", "-", **plain)["iterations"]
        == 22
    )
