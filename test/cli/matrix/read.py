"""Reads with pandas each file that standard input lists, and prints its columns in the form that matrix.js describes."""

import json
import sys
from datetime import date, datetime, time, timedelta
from numbers import Number

import numpy as np
import pandas as pd

# A bool is also a number, and a datetime is also a date, so the order matters.
TYPES = [
    (str, "text", str),
    (bool, "boolean", json.dumps),
    (Number, "number", str),
    (datetime, "timestamp", datetime.isoformat),
    (date, "date", str),
    (time, "time", str),
    (timedelta, "duration", str),
    (bytes, "bytes", bytes.hex),
    (object, "nested", lambda cell: json.dumps(cell, default=np.ndarray.tolist)),
]


def read(path):
    ending = path.rsplit(".", 1)[1]
    if ending == "parquet":
        return pd.read_parquet(path)
    if ending in ("csv", "tsv"):
        return pd.read_csv(path, sep="," if ending == "csv" else "\t", dtype=str)
    frame = pd.read_json(path, lines=ending == "jsonl", dtype=False, convert_dates=False)
    if "features" in frame:
        frame = pd.DataFrame(list(frame["features"]))
    if "properties" in frame:
        frame = pd.DataFrame(list(frame["properties"])).assign(geometry=frame["geometry"])
    return pd.DataFrame(list(frame["key"])) if "key" in frame else frame


def describe(cell):
    if pd.isna(cell) is True:
        return None
    return next([name, spell(cell)] for kind, name, spell in TYPES if isinstance(cell, kind))


def columns_of(path):
    try:
        return {name: [describe(cell) for cell in column.tolist()] for name, column in read(path).items()}
    except Exception as error:
        return repr(error)


json.dump([columns_of(path) for path in json.load(sys.stdin)], sys.stdout)
