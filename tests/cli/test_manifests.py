import json
import re
import shlex
from pathlib import Path

import pytest
from packing_lists import SI, PackingList
from workbooks import save

CASES = Path(__file__).parent.parent / "cases/manifests"
EXPECTED = json.loads((CASES / "expected.json").read_text())
DEFAULTS = {"count": 1, "stackable": True, "floor_only": False, "rotation": "upright"}


def in_si(problem):
    units = {"length": "m", "mass": "kg"} | problem.get("units", {})
    for item in problem["items"]:
        size = [edge * SI[units["length"]] for edge in item["size"]]
        yield DEFAULTS | item | {"size": [*sorted(size[:2]), size[2]], "mass": item.get("mass", 0) * SI[units["mass"]]}


def has_cargo(problem, cargo):
    """The length and the width may be in either order."""

    def is_as_wanted(item, wanted):
        size = wanted["size"]
        figures = {"size": pytest.approx([*sorted(size[:2]), size[2]]), "mass": pytest.approx(wanted.get("mass") or 0)}
        return all(item[key] == value for key, value in (DEFAULTS | wanted | figures).items())

    return len(problem["items"]) == len(cargo) and all(map(is_as_wanted, in_si(problem), cargo))


def suggestions_in(message):
    return [shlex.split(line)[1:] for line in message.splitlines() if line.startswith("  trimpack ")]


@pytest.mark.parametrize("name", EXPECTED)
def test_a_packing_list_is_read_right_or_refused(command, name):
    case = EXPECTED[name]
    typed = ["convert", str(CASES / name), "--hold", "iso-40"]
    done = command(*typed, *case["flags"], status=2 if "refused" in case else 0)
    assert case.get("refused", case.get("warning", "")) in done.stderr
    assert "refused" in case or has_cargo(json.loads(done.stdout), case["items"])
    if case.get("suggested"):
        assert suggestions_in(command(*typed, status=2).stderr) == [typed + case["flags"]]


@pytest.mark.parametrize("seed", range(400))
def test_any_mix_of_shapes_is_read_right_or_gets_a_line_that_reads_it_right(command, seed):
    made = PackingList(seed)
    path = save(command.folder / f"list.{made.format}", made.sheets)
    is_plain = made.has_header and not {"no unit", "no mass unit", "other title"} & set(made.shapes)
    done = command("convert", path, "--hold", "iso-40", status=0 if is_plain else None)
    if done.returncode == 0:
        assert has_cargo(json.loads(done.stdout), made.cargo)
        assert "as it was read" not in done.stderr
        return
    assert done.returncode == 2
    problems = [command.json(*words) for words in suggestions_in(done.stderr)]
    shown = [int(pieces) for pieces in re.findall(r"pieces: (\d+);", done.stderr)]
    assert shown == [sum(item["count"] for item in in_si(problem)) for problem in problems]
    # Where several readings are shown as equally plausible, one of them has to be right.
    assert any(has_cargo(problem, made.cargo) for problem in problems) or "Too many readings" in done.stderr


def test_one_run_says_everything_and_its_command_line_settles_it(command):
    rows = "Ref;Span;Across;H;Weight;Crush test\nA;120;80;60;1.200;3\nB;;;;5;1\n"
    message = command("solve", command.write("my list.csv", rows), "--hold", "iso-20", "--starts", 1, status=2).stderr
    for said in ("the length", "the width", "looks like a rule", 'line 3 "B"', "--mass-unit", "--decimal", "length?"):
        assert said in message
    assert 'line 2: 1 of "A", 120 × 80 × 60 cm, 1200 kg each' in message
    [words] = suggestions_in(message)
    assert words[:6] == ["solve", "my list.csv", "--hold", "iso-20", "--starts", "1"]
    assert "1 piece" in command(*words).stdout


def test_the_summary_names_the_columns_and_the_report_the_rows_left_out(command):
    flags = "--hold", "iso-20", "--length-unit", "mm", "--skip-incomplete", "--starts", 2, "--report", "report.html"
    done = command("solve", CASES / "nd-cells.csv", *flags)
    assert 'id = "Name", length = "Length", width = "Width", height = "Height"' in done.stdout
    assert 'line 3 "802", line 5 "804"' in done.stderr
    assert "for want of a size: line 3" in (command.folder / "report.html").read_text()


def test_a_title_stays_text_in_a_suggested_line(command):
    for title in ("$(touch owned) it's", "-x", "[a,b]"):
        name = command.write("list.csv", f"Ref;kg;{title}\nA;12;60x40x30 cm\n")
        [words] = suggestions_in(command("convert", name, "--hold", "iso-20", status=2).stderr)
        assert words[-1] in (f"size={title}", "size=3")
        assert command.json(*words)["items"][0]["size"] == [60, 40, 30]
