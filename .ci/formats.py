"""Exchanges files with pyarrow, pandas, Polars and openpyxl, and compares the values.

    formats.py COMMAND...       tests the shell that the command starts
    formats.py --fixtures DIR   writes the small files that the adapter's own tests read
"""

import datetime as dt
import decimal
import json
import pathlib
import random
import subprocess
import sys
import tempfile

import openpyxl
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.feather as feather
import pyarrow.parquet as pq

NANOS = 1_706_742_245_123_456_789


def write_stream(table, path, **options):
    with pa.ipc.new_stream(path, table.schema, options=pa.ipc.IpcWriteOptions(**options)) as writer:
        writer.write_table(table, max_chunksize=50_000)


def write_fixtures(folder):
    def column(value, kind):
        return pa.array([value, None], kind)

    types = pa.table({
        "list": column([1, 2], pa.list_(pa.int8())),
        "view": column("longer than twelve bytes", pa.string_view()),
        "truth": column(True, pa.bool_()),
        "tiny": column(-8, pa.int8()),
        "unsigned": column(2**64 - 1, pa.uint64()),
        "half": column(1.5, pa.float32()).cast(pa.float16()),
        "money": column(decimal.Decimal("-12.50"), pa.decimal256(40, 2)),
        "large": column("é", pa.large_string()),
        "label": column("north", pa.string()).dictionary_encode(),
        "raw": column(b"\x00\xff", pa.binary(2)),
        "day": column(dt.date(1969, 12, 31), pa.date64()),
        "clock": column(dt.time(1, 2, 3), pa.time32("s")),
        "local": column(1_706_742_245, pa.timestamp("s")),
        "instant": column(NANOS, pa.timestamp("ns", "Asia/Tokyo")),
        "length": column(1500, pa.duration("ms")),
        "interval": column((0, 1, 5), pa.month_day_nano_interval()),
        "s": column({"x": 1.5}, pa.struct([("x", pa.float64())])),
        "nothing": pa.nulls(2),
    })
    feather.write_feather(types, folder / "types.arrow", compression="zstd")
    write_stream(types, str(folder / "types.arrows"))
    # The matches of this buffer reach back across the 64 KiB blocks of its LZ4 frame.
    feather.write_feather(pa.table({"v": [i % 100 for i in range(20_000)]}), folder / "linked.feather")
    with pa.ipc.new_stream(str(folder / "deltas.arrows"), pa.schema([("k", types["label"].type)]),
                           options=pa.ipc.IpcWriteOptions(emit_dictionary_deltas=True)) as writer:
        for indexes, words in [([0], "a"), ([1, 0], "ab"), ([0], "z")]:
            keys = pa.DictionaryArray.from_arrays(pa.array(indexes, pa.int32()), list(words))
            writer.write_batch(pa.record_batch({"k": keys}))
    frame = pd.DataFrame(
        {"expiry": [pd.Timestamp("2030-01-01")], "wait": [pd.Timedelta("90s")]},
        pd.DatetimeIndex(["2024-01-31 23:04:05"], name="at"))
    frame.to_parquet(folder / "frame.parquet")
    feather.write_feather(frame, folder / "frame.feather")
    rows = range(2000)
    paged = pa.table({
        "ts": pa.array([1_704_153_600_000 + 1000 * i for i in rows], pa.timestamp("ms", "UTC")),
        "n": pa.array([None if 300 <= i < 500 else i for i in rows], pa.int32()),
        "x": [float("nan") if i == 50 else i / 4 for i in rows],
        "k": [f"k{i // 250}" for i in rows],
    })
    pq.write_table(paged, folder / "paged.parquet", write_page_index=True, max_rows_per_page=100,
                   write_batch_size=100, row_group_size=1000, use_dictionary=["k"], compression="zstd")


def many_rows():
    draw = random.Random(1)
    count = 150_000

    def column(kind, make):
        return pa.array([None if draw.random() < 0.1 else make(i) for i in range(count)], kind)

    return pa.table({
        "ts": pa.array([NANOS + 1001 * i for i in range(count)], pa.timestamp("ns", "UTC")),
        "truth": column(pa.bool_(), lambda i: i % 3 == 0),
        "small": column(pa.int16(), lambda i: i % 999 - 500),
        "wide": column(pa.float64(), lambda i: draw.gauss(0, 1)),
        "money": column(pa.decimal128(30, 3), lambda i: decimal.Decimal(draw.getrandbits(80) - 2**79).scaleb(-3)),
        "key": column(pa.string(), lambda i: f"kéy {i % 7}"),
        "note": column(pa.string(), lambda i: "x" * (i % 20) + str(i)),
        "raw": column(pa.binary(), lambda i: draw.randbytes(i % 3)),
        "day": column(pa.date32(), lambda i: i % 40_000 - 9000),
        "clock": column(pa.time64("ns"), lambda i: draw.randrange(86_400 * 10**9)),
        "length": column(pa.duration("ns"), lambda i: draw.getrandbits(60) - 2**59),
    })


def check(name, actual, expected):
    if actual != expected:
        sys.exit(f"{name} differs:\n{actual}\n{expected}")
    print(f"{name}: the same")


def exchange(shell, folder):
    def run(sql, *flags, piped=None):
        command = [*shell, "-d", str(folder), *flags, "-c", sql]
        return subprocess.run(command, input=piped, stdout=subprocess.PIPE, check=True).stdout

    table = many_rows()
    feather.write_feather(table, folder / "a.feather")
    feather.write_feather(table, folder / "b.arrow", compression="uncompressed", chunksize=len(table))
    write_stream(table.set_column(5, "key", table["key"].dictionary_encode()), str(folder / "c.arrows"), compression="zstd")
    pl.from_arrow(table).write_ipc(folder / "d.ipc")
    pq.write_table(table, folder / "e.parquet")
    copies = {
        "a": ("out.arrow", "(COMPRESSION lz4)", feather.read_table),
        "b": ("out.feather", "(COMPRESSION zstd)", feather.read_table),
        "c": ("out.arrows", "", lambda path: pa.ipc.open_stream(path).read_all()),
        "d": ("out.parquet", "", pq.read_table),
        "e": ("out.ipc", "", lambda path: pl.read_ipc(path).to_arrow().cast(table.schema)),
    }
    run(";".join(f"COPY {source} TO '{name}' {options}" for source, (name, options, _) in copies.items()))
    for source, (name, _, read) in copies.items():
        check(f"{source} as {name}", read(folder / name), table)
    piped = run("SELECT * FROM stdin", "--format", "arrow", piped=(folder / "c.arrows").read_bytes())
    check("a pipe", pa.ipc.open_stream(piped).read_all(), table)

    wide = pa.table({f"c{column}": [f"value-{row}" for row in range(80_000)] for column in range(30)})
    pq.write_table(wide, folder / "wide.parquet")
    long = pa.table({"s": ["x" * 100_000 + str(row) for row in range(1500)]})
    pq.write_table(long, folder / "long.parquet", write_batch_size=8)
    for name, text in {"wide": wide, "long": long}.items():
        run(f"COPY {name} TO 'text.csv'; COPY 'text.csv' TO 'text.parquet'")
        check(f"{name} text, which would fill the heap", pq.read_table(folder / "text.parquet"), text)

    book = openpyxl.Workbook()
    sheet = book.create_sheet("Readings")
    rows = [
        {"at": dt.datetime(2024, 1, 31, 23, 4) + dt.timedelta(seconds=61 * i), "day": dt.date(2024, 1, 1 + i % 28),
         "clock": dt.time(i % 24, i % 60), "level": i / 7, "note": f'a "{i}", b', "open": i % 2 == 0}
        for i in range(10_000)
    ]
    for row in [["Levels"], [], list(rows[0]), *(list(row.values()) for row in rows)]:
        sheet.append(row)
    book.save(folder / "book.xlsx")
    lines = run("SELECT * FROM read_xlsx('book.xlsx', sheet = 'Readings')", "--format", "jsonl").splitlines()
    spelled = [
        row | {"at": f"{row['at']}.000000", "day": str(row["day"]), "clock": str(row["clock"]),
               "level": float(f"{row['level']:.16g}")}
        for row in rows
    ]
    check("a workbook", [json.loads(line) for line in lines], spelled)


if sys.argv[1] == "--fixtures":
    write_fixtures(pathlib.Path(sys.argv[2]))
else:
    with tempfile.TemporaryDirectory() as scratch:
        exchange(sys.argv[1:], pathlib.Path(scratch))
