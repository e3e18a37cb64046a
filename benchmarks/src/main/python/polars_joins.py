"""The workload's joins in Polars: polars_joins.py FOLDER [JOIN].

Without a join's name, it answers each name that it reads from standard input.
"""

import functools
import sys
from pathlib import Path

import polars as pl

folder = Path(sys.argv[1])
totals = pl.col("bid").count().alias("count"), pl.col("bid").sum().alias("sum")


@functools.cache
def in_memory(table):
    return pl.read_parquet(folder / f"{table}.parquet").set_sorted("ts").lazy()


def unkeyed():
    """Q1 over tables in memory, on the streaming engine."""
    joined = in_memory("trades").join_asof(in_memory("quotes"), on="ts")
    return joined.select(totals).collect(engine="streaming")


def keyed():
    """Q2 straight from Parquet."""
    trades, quotes = (pl.scan_parquet(folder / f"{name}.parquet") for name in ("trades", "quotes"))
    joined = trades.join_asof(quotes, on="ts", by="sym", check_sortedness=False)
    return joined.select(totals).collect()


for name in sys.argv[2:] or sys.stdin:
    answer = {"unkeyed": unkeyed, "keyed": keyed}[name.strip()]()
    print(*answer.row(0), sep=",", flush=True)
