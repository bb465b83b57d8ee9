import json

import openpyxl
import pytest

IDS = ["=1+1", "+2", "@SUM(A1)", "007", "<b>&amp;", "_x0041_", "https://example.test"]


def table_of(sheet, first_title):
    rows = list(sheet.rows)
    start = next(n for n, row in enumerate(rows) if row[0].value == first_title)
    return rows[start + 1 :]


def test_a_shipment_has_a_sheet_for_each_hold_and_its_ids_stay_text(command):
    items = [{"id": name, "size": [1, 1, 1], "mass": 2} for name in IDS] + [
        {"id": "-big", "size": [9, 9, 9], "mass": 1}
    ]
    holds = [{"id": "a/b:[c]*" + "long" * 9, "size": [2, 2, 1]}]
    problem = command.write("p.json", {"format": 2, "holds": holds, "items": items})
    for name in ("plan.xlsx", "plan.json"):
        command("solve", problem, "--starts", 2, "-o", name, status=3)
    plan = json.loads((command.folder / "plan.json").read_text())
    summary, *sheets, left = openpyxl.load_workbook(command.folder / "plan.xlsx")
    assert [row[1].value for row in table_of(summary, "Hold")] == [len(load["placements"]) for load in plan["loads"]]
    for sheet, load in zip(sheets, plan["loads"], strict=True):
        for row, piece in zip(table_of(sheet, "No."), load["placements"], strict=True):
            assert (row[1].value, row[1].data_type, row[1].hyperlink) == (piece["id"], "s", None)
            assert [cell.value for cell in row[2:5]] == pytest.approx([middle - 0.5 for middle in piece["center"]])
    assert [[cell.value for cell in row] for row in table_of(left, "Id")] == [
        ["-big", 1, 1, plan["unplaced"][0]["reason"]]
    ]


def test_the_remarks_have_the_rules_of_a_piece_as_it_is_turned(command):
    rules = {"floor_only": True, "max_top_load": [70, 20, 5], "max_layers": 3, "stack_class": "steel"}
    items = [{"id": "slab", "size": [2, 1, 3], "mass": 9, "rotation": "any"} | rules]
    problem = command.write("p.json", {"format": 3, "hold": {"size": [4, 4, 1]}, "items": items})
    command("solve", problem, "--starts", 1, "-o", "plan.xlsx")
    (row,) = table_of(openpyxl.load_workbook(command.folder / "plan.xlsx")["Load"], "No.")
    assert row[-1].value == "floor only, top load ≤ 20 kg, layers ≤ 3, stacks only with steel"


def test_a_model_of_the_paper_has_a_workbook_too(command, examples):
    command("solve", examples / "crates30.json", "--starts", 1, "-o", "PLAN.XLSX")
    assert len(table_of(openpyxl.load_workbook(command.folder / "PLAN.XLSX")["Load"], "No.")) == 30


def test_an_unknown_extension_stays_json(command, examples):
    command("solve", examples / "crates30.json", "--starts", 1, "-o", "plan.xls")
    assert json.loads((command.folder / "plan.xls").read_text())["status"] == "complete"
