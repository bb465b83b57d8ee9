"""Writes small xls and ods files for the fuzzer to start from: write_seeds.py FOLDER"""

import sys
from datetime import date
from pathlib import Path

from packing_lists import PackingList
from workbooks import Sheet, save

rows = [["Name", "Size (cm)", "kg"], ["A", "6x4x3", date(2026, 5, 1)], ["箱", "5x4x3", "=2*3"], ["C", None, 0.25]]
odd_cells = Sheet(rows, merged=[(2, 3, 1)], hidden_rows=[1], hidden_columns=[0])
for number, sheets in enumerate([[odd_cells], *(PackingList(seed).sheets for seed in range(12))]):
    for extension in ("xls", "ods"):
        save(Path(sys.argv[1]) / f"{number}.{extension}", sheets)
