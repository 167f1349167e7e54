"""Writes the binary inputs beside this file: cells.json as Arrow and as a workbook, and a frame as pandas saves it."""

import json
from datetime import date, datetime, time
from decimal import Decimal
from pathlib import Path

import pandas as pd
import pyarrow as pa
from openpyxl import Workbook

HERE = Path(__file__).parent
BY_TYPE = {
    "text": str,
    "number": json.loads,
    "boolean": json.loads,
    "nested": json.loads,
    "date": date.fromisoformat,
    "time": time.fromisoformat,
    "timestamp": datetime.fromisoformat,
    "bytes": bytes.fromhex,
}

columns = {}
for name, kind in json.loads((HERE / "cells.json").read_text("utf-8")).items():
    parse = Decimal if name == "price" else BY_TYPE[kind["type"]]
    columns[name] = [cell and parse(cell) for cell in kind["cells"]]

table = pa.table(columns)
with pa.ipc.new_file(str(HERE / "cells.arrow"), table.schema) as writer:
    writer.write(table)

book = Workbook()
names = ["x", "y", "words", "code", "whole", "fraction", "price", "flag", "day", "clock", "moment"]
for row in [names, *zip(*(columns[name] for name in names))]:
    book.active.append(row)
book.active["C3"].data_type = "s"  # It would be taken for a formula.
book.save(HERE / "cells.xlsx")

frame = pd.DataFrame(
    {
        "count": pd.array([2**53 + 1, None, 3], "Int64"),
        "flag": pd.array([True, None, False], "boolean"),
        "wait": pd.to_timedelta(["36h", None, "1ms"]),
        "seen": pd.to_datetime(["2024-07-01 12:00", None, "2024-01-01 12:00"]).tz_localize("Europe/Oslo"),
        "size": pd.Categorical(["small", "large", None]),
    }
)
frame.iloc[[0, 0, 1, 2]].reset_index(drop=True).to_parquet(HERE / "frame.parquet")
