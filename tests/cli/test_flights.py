import csv
import json

import pytest


@pytest.fixture
def manifest(examples):
    return examples / "two-stop-flight.csv"


@pytest.fixture
def flight(manifest):
    return (manifest, "--aircraft", "md-11f", "--legs", "64t,25t")


def test_a_manifest_and_the_fuel_become_a_flight_that_verifies(command, flight):
    summary = command("solve", *flight, "--starts", 2, "-o", "plan.json").stdout
    for text in ("622 of 622 pieces", "fuel by leg: 64000, 25000 kg", "Leg 2", "penalties 0, trim"):
        assert text in summary
    command("convert", *flight, "-o", "problem.json")
    margins = command("verify", "problem.json", "plan.json").stdout
    for rule in ("mass on a position", "positions together", "mass of all ULDs", "aft limit", "gross mass"):
        assert rule in margins
    plan = json.loads((command.folder / "plan.json").read_text())
    assert {len(load["positions"]) for load in plan["loads"]} == {1, 2}


def test_the_csv_plan_has_the_position_on_each_leg(command):
    problem = command.root / "tests/cases/shipments/small-flight.json"
    command("solve", problem, "--starts", 2, "-o", "plan.csv")
    with (command.folder / "plan.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert {(row["id"], row["position on leg 2"]) for row in rows} == {("crate", ""), ("beam", "CD")}
    assert all(row["position on leg 1"] for row in rows)


def test_flags_choose_among_the_ulds_and_set_each_leg(command, manifest):
    flags = ("--aircraft", "md-11f", "--legs", "64t:3310:9,25t", "--holds", "pge,pmc-main:5:250", "--move-cost", 7)
    problem = command.json("convert", manifest, *flags)
    assert [(hold["id"], hold.get("count"), hold["cost"]) for hold in problem["holds"]] == [
        ("pge", None, 600),
        ("pmc-main", 5, 250),
        ("ake", 0, 100),
        ("pmc-lower", 0, 200),
    ]
    assert problem["aircraft"]["move_cost"] == 7
    assert problem["aircraft"]["legs"] == [
        {"fuel": {"mass": 64000, "arm": 3310}, "trim_cost": 9},
        {"fuel": {"mass": 25000, "arm": 3300}, "trim_cost": 7.5},
    ]


def test_mistakes_name_their_line_or_their_file(command, manifest):
    def refusal(*arguments):
        return command("convert", *arguments, status=2).stderr

    assert "line 10: stop: 2 is past the last leg" in refusal(manifest, "--aircraft", "md-11f", "--legs", "64t")
    sizes = command.write("sizes.csv", "length (m),width (m),height (m)\n1,1,1\n")
    assert "sizes.csv: line 2: mass: is missing" in refusal(sizes, "--aircraft", "md-11f")
    assert "is not one of md-11f" in refusal(manifest, "--aircraft", "747")
    assert "is not one of the aircraft's ULDs" in refusal(manifest, "--aircraft", "md-11f", "--holds", "iso-20")

    aircraft = json.loads((command.root / "data/aircraft/md-11f.json").read_text())
    own = (manifest, "--aircraft", command.write("own.json", aircraft), "--legs", "1t,1t")
    assert "uses the file for something else" in refusal(*own, "-o", "own.json")
    aircraft["aircraft"]["positions"][3]["takes"] = ["pmc"]
    command.write("own.json", aircraft)
    assert 'own.json: aircraft.positions[3].takes[0]: "pmc" is no type' in refusal(*own)


def test_a_flight_without_fuel_is_pointed_out(command):
    cargo = command.write("cargo.csv", "length (m),width (m),height (m),mass (kg)\n1,1,1,50\n")
    assert "the flight has no fuel" in command("convert", cargo, "--aircraft", "md-11f").stderr
    assert "no fuel" not in command("convert", cargo, "--aircraft", "md-11f", "--legs", "9t").stderr
    assert "CC BY 4.0" in command("holds").stdout


def test_the_store_of_a_flight_resumes(command, flight):
    flags = ("--store", "run.db", "--resume", "--without", "columns,finish", "-o", "-")
    first = command.json("solve", *flight, "--starts", 1, *flags)
    second = command.json("solve", *flight, "--starts", 3, *flags)
    assert second["cost"] <= first["cost"]
    assert command.json("stats", "run.db", "--json")["best"] == pytest.approx(second["cost"])
