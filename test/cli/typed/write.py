"""Writes the files beside this one with pyarrow and Polars, which share no code with the readers."""

import json
import struct
from decimal import Decimal
from pathlib import Path

import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pyarrow.parquet.encryption as encryption

HERE = Path(__file__).parent

table = pa.table(
    {
        "id": pa.array([2**64 - 1, None, 0], pa.uint64()),
        "name": ["007", None, "a text too long for a view to hold"],
        "kind": pa.array(["a", None, "a"]).dictionary_encode(),
        "price": pa.array([Decimal("12345678901234567890.10"), None, Decimal("-0.05")], pa.decimal128(30, 2)),
        "seen": pa.array([-1, None, 1_700_000_000_123_456_789], pa.timestamp("ns")),
        "parts": [[{"n": 1}, None], None, []],
    }
)
options = {"store_schema": False, "write_statistics": False}
pq.write_table(table, HERE / "pyarrow.parquet", data_page_version="2.0", write_page_checksum=True, **options)
pq.write_table(table, HERE / "int96.parquet", use_deprecated_int96_timestamps=True, **options)
pl.from_arrow(table).write_ipc(HERE / "polars.arrow", compression="zstd")


def write_arrow(name, table):
    with pa.ipc.new_file(HERE / name, table.schema, options=pa.ipc.IpcWriteOptions(compression="lz4")) as file:
        file.write_table(table)


write_arrow("pyarrow.arrow", table)
# Its LZ4 blocks of 64 KiB copy from those before them.
write_arrow("long.arrow", pa.table({"n": [row % 7 for row in range(30_000)]}))

points = [struct.pack("<BIdd", 1, 1, *point) for point in [(10.75, 59.9), (5.3, 60.4), (10.75, 59.91)]]
geo = {"version": "1.1.0", "primary_column": "at", "columns": {"at": {"encoding": "WKB", "geometry_types": ["Point"]}}}
pq.write_table(pa.table({"at": points}, metadata={"geo": json.dumps(geo)}), HERE / "geo.parquet")


class Keys(encryption.KmsClient):
    def wrap_key(self, key_bytes, master_key_identifier):
        return key_bytes.hex()


for name, is_plain in [("encrypted", False), ("encrypted-column", True)]:
    how = encryption.EncryptionConfiguration("footer", column_keys={"column": ["x"]}, plaintext_footer=is_plain)
    keys = encryption.CryptoFactory(lambda _: Keys()).file_encryption_properties(encryption.KmsConnectionConfig(), how)
    pq.write_table(pa.table({"x": [1, 2]}), HERE / f"{name}.parquet", encryption_properties=keys, **options)


# Frames whose meaning lies in their metadata.
frame = pd.DataFrame(
    {
        "n": pd.array([1, 1, None], "Int64"),
        "wait": pd.to_timedelta([90, 90, 1], "s"),
        "seen": pd.to_datetime(["2024-01-01"] * 3).tz_localize("Europe/Oslo"),
        "size": pd.Categorical(["high", "high", "low"], ["low", "mid", "high"], ordered=True),
        "cluster": [0.5, 0.5, 2],
    }
)
frame.attrs = {"source": "survey"}
frame.to_parquet(HERE / "pandas.parquet", compression=None)
frame.drop(columns="wait").to_feather(HERE / "pandas.arrow")
pd.DataFrame({"a": [1, 1, 2]}, pd.RangeIndex(10, 16, 2, name="id")).to_parquet(HERE / "range.parquet")
filtered = pd.DataFrame({"u": [0, 0, 9, 0], "v": [0, 0, 9, 0]}, [0, 70, 71, 300])
filtered.to_parquet(HERE / "filtered.parquet")
filtered.to_feather(HERE / "filtered.arrow")
filtered.rename_axis("sample").to_parquet(HERE / "named-index.parquet")

sizes = pl.Series([["b"], ["a"]], dtype=pl.List(pl.Enum(["b", "a"])))
pl.DataFrame({"wide": pl.Series([1, 2], dtype=pl.Int128), "sizes": sizes}).write_parquet(HERE / "enum.parquet")

# Files that cannot be read, each for its own cause.
pl.DataFrame({"wide": pl.Series([1], dtype=pl.Int128)}).write_ipc(HERE / "int128.arrow")
write_arrow("interval.arrow", pa.table({"span": pa.array([(0, 0, 2**53 + 1)], pa.month_day_nano_interval())}))
twins = pa.table({"pair": pa.StructArray.from_arrays([[1], [2]], ["a", "a"])})
write_arrow("twins.arrow", twins)
pq.write_table(twins, HERE / "twins.parquet", **options)
