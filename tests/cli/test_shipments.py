import csv
import json

import pytest

TYPES = ("--holds", "iso-20:4:1400", "--holds", "iso-40::2300", "--segregate", "OXIDIZER,FLAMMABLE")


@pytest.fixture
def order(examples):
    return (examples / "export-order.csv", *TYPES)


def test_a_manifest_becomes_a_shipment_that_verifies(command, order):
    summary = command("solve", *order, "--starts", 2, "-o", "plan.json").stdout
    assert "200 of 200 pieces" in summary
    assert 'group = "order"' in summary
    command("convert", *order, "-o", "problem.json")
    assert "loads 200 of 200 pieces" in command("verify", "problem.json", "plan.json").stdout

    plan = json.loads((command.folder / "plan.json").read_text())
    assert plan["format"] == 2
    assert plan["search"]["lower_bound"] <= plan["cost"]
    assert plan["cost"] == sum({"iso-20": 1400, "iso-40": 2300}[load["hold"]] for load in plan["loads"])
    for load in plan["loads"]:
        assert not {"chlorine tablets", "paint pallet"} <= {piece["id"] for piece in load["placements"]}
    rejected = command("verify", "problem.json", command.write("cheap.json", plan | {"cost": 1}), status=1)
    assert "the cost is" in rejected.stdout


def test_the_summary_counts_one_piece_in_the_singular(command):
    manifest = command.write("one.csv", "id,length (cm),width (cm),height (cm),mass (kg)\ncrate,100,80,60,50\n")
    summary = command("solve", manifest, "--holds", "iso-20", "--starts", 1).stdout
    assert "1 piece in 1 item," in summary
    assert "iso-20: 1 piece," in summary
    assert "1 start in" in summary


def test_a_code_that_no_piece_has_is_pointed_out(command, order):
    assert "no piece has the code" not in command("convert", *order).stderr
    assert 'no piece has the code "oxidizer"' in command("convert", *order, "--segregate", "oxidizer,FLAMMABLE").stderr


def test_the_csv_plan_names_each_load_and_what_is_left(command, examples):
    manifest = (examples / "relief-flight.csv", "--holds", "pmc:1")
    command("solve", *manifest, "--starts", 1, "-o", "plan.csv", status=3)
    with (command.folder / "plan.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert {(row["load"], row["hold"]) for row in rows} == {("1", "pmc"), ("", "")}
    assert sum(int(row["count"]) for row in rows) == 142


def test_a_run_with_a_clock_ends_once_its_bound_is_met(command):
    problem = command.root / "tests/cases/shipments/groups.json"
    assert command.json("solve", problem, "--time", 1000, "--threads", 2, "-o", "-")["search"]["optimal"]


def test_the_store_resumes_and_keeps_the_finished_plan(command, order):
    flags = ("--store", "run.db", "--resume", "--without", "columns")
    first = command.json("solve", *order, "--starts", 1, *flags, "-o", "-")
    second = command.json("solve", *order, "--starts", 2, *flags, "-o", "-")
    assert second["cost"] <= first["cost"]
    stats = command.json("stats", "run.db", "--json")
    assert (stats["starts"], stats["best"]) == (2, second["cost"])
    command("report", "run.db", "-o", "run.html")
    assert json.dumps(second["loads"][0]["objective"]) in (command.folder / "run.html").read_text()


def test_the_files_of_the_types_are_not_overwritten(command, examples):
    hold = command.write("van.json", {"units": {"length": "m"}, "hold": {"size": [4, 2, 2]}})
    manifest = (examples / "relief-flight.csv", "--holds", f"{hold}:3")
    assert "uses the file for something else" in command("convert", *manifest, "-o", hold, status=2).stderr
    assert command.json("convert", *manifest)["holds"] == [
        {"id": "van", "size": [400, 200, 200], "count": 3, "cost": 1}
    ]
