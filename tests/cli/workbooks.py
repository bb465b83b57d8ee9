"""Writes sheets in every format of manifest, through libraries that share no code with the readers."""

import csv
from dataclasses import dataclass, field
from datetime import date

import openpyxl
import xlwt
from odf import opendocument, table, text

WORKBOOKS = ("xlsx", "xls", "ods")


@dataclass
class Sheet:
    """Rows and columns count from 0. A merged range is its top row, its bottom row and its column."""

    rows: list
    name: str = "List"
    merged: list = field(default_factory=list)
    hidden_rows: tuple = ()
    hidden_columns: tuple = ()


def save(path, sheets):
    {".csv": save_csv, ".xlsx": save_xlsx, ".xls": save_xls, ".ods": save_ods}[path.suffix](path, sheets)
    return path


def save_csv(path, sheets):
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(row for sheet in sheets for row in sheet.rows)


def save_xlsx(path, sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for sheet in sheets:
        page = book.create_sheet(sheet.name)
        for row in sheet.rows:
            page.append(row)
        for top, bottom, column in sheet.merged:
            page.merge_cells(start_row=top + 1, end_row=bottom + 1, start_column=column + 1, end_column=column + 1)
        for row in sheet.hidden_rows:
            page.row_dimensions[row + 1].hidden = True
        for column in sheet.hidden_columns:
            page.column_dimensions[chr(ord("A") + column)].hidden = True
    book.save(path)


def save_xls(path, sheets):
    book = xlwt.Workbook(encoding="utf-8")
    for sheet in sheets:
        page = book.add_sheet(sheet.name, cell_overwrite_ok=True)
        for r, row in enumerate(sheet.rows):
            for c, value in enumerate(row):
                if isinstance(value, date):
                    page.write(r, c, value, xlwt.easyxf(num_format_str="D-MMM"))
                elif value is not None:
                    page.write(r, c, xlwt.Formula(value[1:]) if str(value).startswith("=") else value)
        for top, bottom, column in sheet.merged:
            page.write_merge(top, bottom, column, column, sheet.rows[top][column])
        for row in sheet.hidden_rows:
            page.row(row).hidden = True
        for column in sheet.hidden_columns:
            page.col(column).hidden = True
    book.save(path)


def ods_cell(value, span):
    spans = {"numberrowsspanned": span} if span > 1 else {}
    if value is None:
        return table.TableCell()
    if isinstance(value, date):
        return table.TableCell(valuetype="date", datevalue=value.isoformat())
    if not isinstance(value, str):
        return table.TableCell(valuetype="float", value=value, **spans)
    if value.startswith("="):
        return table.TableCell(formula="of:" + value)
    cell = table.TableCell(valuetype="string", **spans)
    cell.addElement(text.P(text=value))
    return cell


def save_ods(path, sheets):
    book = opendocument.OpenDocumentSpreadsheet()
    for sheet in sheets:
        page = table.Table(name=sheet.name)
        for c in range(max(map(len, sheet.rows))):
            page.addElement(table.TableColumn(visibility="collapse" if c in sheet.hidden_columns else "visible"))
        spans = {(top, column): bottom - top + 1 for top, bottom, column in sheet.merged}
        for r, row in enumerate(sheet.rows):
            line = table.TableRow(visibility="collapse" if r in sheet.hidden_rows else "visible")
            for c, value in enumerate(row):
                is_covered = any(top < r <= bottom and c == column for top, bottom, column in sheet.merged)
                line.addElement(table.CoveredTableCell() if is_covered else ods_cell(value, spans.get((r, c), 1)))
            page.addElement(line)
        book.spreadsheet.addElement(page)
    book.save(str(path))
