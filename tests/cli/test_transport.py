import json

import pytest

HEADER = "id,length (cm),width (cm),height (cm),mass (kg),count,stop\n"


@pytest.fixture
def pallets(command):
    return command.write("pallets.csv", HEADER + "flour,120,80,150,900,6,2\ntins,120,80,100,500,4,1\n")


@pytest.mark.parametrize(("preset", "height"), [("iso-20", 236), ("iso-40", 229), ("iso-40hc", 260)])
def test_a_crate_that_is_taller_than_the_door_stays_out(command, preset, height):
    manifest = command.write("crates.csv", f"{HEADER}tall,100,100,{height},300,1,1\nlow,100,100,228,300,1,1\n")
    summary = command("solve", manifest, "--hold", preset, "--starts", 2, status=3).stdout
    assert "1 of 2 pieces" in summary
    assert "1 × tall: too large for the door, which is 234 cm wide and" in summary


@pytest.mark.parametrize("preset", ["semi-eu", "van-53", "rigid-18t"])
def test_a_vehicle_shows_its_axles_stop_by_stop(command, pallets, preset):
    for choice in ("--hold", "--holds"):
        summary = command("solve", pallets, choice, preset, "--starts", 4, "-o", "plan.json").stdout
        assert "at the start: " in summary
        assert "after stop 1: " in summary
        assert "after stop 2" not in summary
        assert "load on axle" in command("verify", pallets, "plan.json", choice, preset).stdout


def test_flags_describe_a_vehicle_or_change_a_preset(command, pallets):
    own = ("--axle", "front,-0.5m,4t,7t", "--axle", "rear,4m,3t,11.5t,0.25")
    problem = command.json("convert", pallets, "--hold", "6x2.4x2.4m", *own)
    assert problem["format"] == 3
    assert problem["hold"]["axles"][1] == {"id": "rear", "at": 400, "empty": 3000, "max_mass": 11500, "min_share": 0.25}
    hold = command.json("convert", pallets, "--hold", "semi-eu", "--axle", "drive,2.2m,4t,13t", "--kingpin", "1.7m")[
        "hold"
    ]
    assert [axle["max_mass"] for axle in hold["axles"]] == [7500, 13000, 24000]
    assert hold["kingpin"] == 170
    assert command.json("convert", pallets, "--hold", "iso-20")["format"] == 2


def test_stow_puts_a_part_load_at_the_front(command, pallets):
    flags = ("--hold", "iso-40", "--starts", 4, "-o", "plan.json")
    assert "needs filling or blocking" in command("solve", pallets, *flags, "--stow", "front").stdout
    pieces = json.loads((command.folder / "plan.json").read_text())["placements"]
    assert min(piece["center"][0] - piece["size"][0] / 2 for piece in pieces) == pytest.approx(0)
    assert "centre, front, spread" in command("solve", pallets, *flags, "--stow", "rear", status=2).stderr


def test_a_flight_reports_and_limits_its_side_moment(command, examples):
    flight = (examples / "two-stop-flight.csv", "--aircraft", "md-11f", "--legs", "64t,25t")
    limited = (*flight, "--max-side-moment", "1t,1.25m")
    assert command("solve", *limited, "--starts", 2, "-o", "plan.json").stdout.count("side moment") == 2
    command("convert", *limited, "-o", "problem.json")
    assert json.loads((command.folder / "problem.json").read_text())["format"] == 3
    assert "side moment: " in command("verify", "problem.json", "plan.json").stdout
