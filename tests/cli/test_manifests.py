import json
import shlex
from pathlib import Path

import pytest

CASES = Path(__file__).parent.parent / "cases/manifests"
EXPECTED = json.loads((CASES / "expected.json").read_text())
SI = {"m": 1, "cm": 0.01, "mm": 0.001, "in": 0.0254, "ft": 0.3048, "kg": 1, "t": 1000, "lb": 0.45359237}
DEFAULTS = {"count": 1, "stackable": True, "floor_only": False, "rotation": "upright"}


@pytest.mark.parametrize("name", EXPECTED)
def test_a_packing_list_is_read_right_or_refused(command, name):
    case = EXPECTED[name]
    done = command("convert", CASES / name, "--hold", "an-124", *case["flags"], status=2 if "refused" in case else 0)
    assert case.get("refused", case.get("warning", "")) in done.stderr
    if "refused" in case:
        return
    problem = json.loads(done.stdout)
    units = {"length": "m", "mass": "kg"} | problem.get("units", {})
    for item, wanted in zip(problem["items"], case["items"], strict=True):
        size = [edge * SI[units["length"]] for edge in item["size"]]
        assert [*sorted(size[:2]), size[2]] == pytest.approx([*sorted(wanted["size"][:2]), wanted["size"][2]])
        assert item.get("mass", 0) * SI[units["mass"]] == pytest.approx(wanted["mass"] or 0)
        for key, value in (DEFAULTS | wanted).items():
            assert key in ("size", "mass") or (DEFAULTS | item)[key] == value


def test_one_run_says_everything_and_its_command_line_settles_it(command):
    rows = "Ref;Span;Across;H;Weight;Tiers' limit\nA;120;80;60;1.200;3\nB;;;;5;1\n"
    message = command("solve", command.write("my list.csv", rows), "--hold", "iso-20", status=2).stderr
    for said in ("the length", "the width", "looks like a rule", 'line 3 "B"', "--mass-unit", "--decimal", "length?"):
        assert said in message
    words = shlex.split(message.splitlines()[-1])
    assert command.json(*words[1:])["items"] == [{"id": "A", "size": [120, 80, 60], "mass": 1200, "count": 1}]


def test_the_summary_names_the_columns_and_the_report_the_rows_left_out(command):
    flags = "--hold", "iso-20", "--length-unit", "mm", "--skip-incomplete", "--starts", 2, "--report", "report.html"
    done = command("solve", CASES / "nd-cells.csv", *flags)
    assert 'id = "Name", length = "Length", width = "Width", height = "Height"' in done.stdout
    assert 'line 3 "802", line 5 "804"' in done.stderr
    assert "for want of a size: line 3" in (command.folder / "report.html").read_text()
