"""What every format of workbook has to get right, on files that other libraries have written."""

import json
import resource
import zipfile
from datetime import date

import pytest
from workbooks import WORKBOOKS, Sheet, save

HEADER = ["Name", "Size (cm)", "Cartons", "kg"]


def convert(command, sheets, extension, *flags, status=0):
    path = save(command.folder / f"list.{extension}", sheets)
    return command("convert", path, "--hold", "iso-40", *flags, status=status)


@pytest.mark.parametrize("extension", WORKBOOKS)
def test_hidden_rows_and_columns_are_named(command, extension):
    rows = [[*HEADER, "Owner"], ["A", "60x40x30", 2, 7.5, "x"], ["B", "50x40x30", 3, 8, "y"]]
    warnings = convert(command, [Sheet(rows, hidden_rows=[2], hidden_columns=[3, 4])], extension).stderr
    assert 'hidden rows are loaded too: line 3 "B"' in warnings
    assert 'columns are hidden: "kg" (read as mass), "Owner" (not used)' in warnings


@pytest.mark.parametrize("extension", WORKBOOKS)
@pytest.mark.parametrize(("cell", "cause"), [(date(2026, 5, 1), "a date"), ("=2*20", "a formula")])
def test_a_date_or_a_formula_without_a_result_is_no_mass(command, extension, cell, cause):
    assert cause in convert(command, [Sheet([HEADER, ["A", "60x40x30", 2, cell]])], extension, status=2).stderr


@pytest.mark.parametrize("extension", WORKBOOKS)
def test_a_merged_count_that_is_not_one_for_each_row_has_two_readings(command, extension):
    sheets = [Sheet([HEADER, ["A", "60x40x30", 6, 17], ["B", "50x40x30", None, 18]], merged=[(1, 2, 2)])]
    assert "2 readings are plausible" in convert(command, sheets, extension, status=2).stderr
    for choice, count in (("shared", 3), ("each", 6)):
        items = json.loads(convert(command, sheets, extension, "--merged-count", choice).stdout)["items"]
        assert [item["count"] for item in items] == [count, count]


@pytest.mark.parametrize("extension", WORKBOOKS)
def test_a_long_list_keeps_every_name_and_figure(command, extension):
    """In xls, these names run across many records, and change between one and two bytes a letter."""
    names = [("箱📦" if n % 3 == 0 else "é") * (1 + n % 40) + str(n) for n in range(3000)]
    masses = [[n + 1, (n + 1) / 100, (n + 1) / 7][n % 3] for n in range(3000)]
    rows = [HEADER, *([name, "60x40x30", 1, mass] for name, mass in zip(names, masses, strict=True))]
    items = json.loads(convert(command, [Sheet(rows)], extension).stdout)["items"]
    assert [item["id"] for item in items] == names
    assert [item["mass"] for item in items] == pytest.approx(masses)


def in_two_gigabytes():
    resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))


@pytest.mark.parametrize(("rows", "columns"), [(10**9, 1), (1, 10**9), (100_000, 16_000)])
def test_repeats_in_an_ods_file_cannot_pass_the_limits(command, rows, columns):
    cell = f'<table-cell number-columns-repeated="{columns}"><p>x</p></table-cell>'
    with zipfile.ZipFile(command.folder / "vast.ods", "w") as book:
        book.writestr("content.xml", f'<table><table-row number-rows-repeated="{rows}">{cell}</table-row></table>')
    assert "limit" in command("convert", "vast.ods", "--hold", "iso-40", status=2, preexec_fn=in_two_gigabytes).stderr


def test_shared_texts_in_an_xls_file_cannot_pass_the_limits(command):
    path = save(command.folder / "vast.xls", [Sheet([["x" * 30_000] * 100] * 100)])
    assert "limit" in command("convert", path, "--hold", "iso-40", status=2, preexec_fn=in_two_gigabytes).stderr


@pytest.mark.parametrize("extension", WORKBOOKS)
def test_a_workbook_that_is_cut_short_is_refused(command, extension):
    path = save(command.folder / f"list.{extension}", [Sheet([HEADER, ["A", "60x40x30", 2, 7]])])
    path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])
    assert "damaged" in command("convert", path, "--hold", "iso-40", status=2).stderr
