"""Runs Python's clients against the server that PGHOST and PGPORT name."""

import os
import re
import unittest
from datetime import date, datetime, time, timedelta, timezone
from decimal import Decimal
from pathlib import Path
from uuid import UUID

import pandas
import polars
import psycopg
import sqlalchemy

MOMENT = datetime(2024, 1, 2, 3, 4, 5, 678901, timezone.utc)
VALUES = {
    "BOOLEAN": True,
    "SMALLINT": -7,
    "INTEGER": 2**31 - 1,
    "BIGINT": -(2**63),
    "REAL": 1.5,
    "DOUBLE PRECISION": 0.1 + 0.2,
    "NUMERIC(30, 5)": Decimal("-1234567890123456789012.00340"),
    "TEXT": "温度 'a' \\ $1 ?",
    "BYTEA": b"\x00\xff\\",
    "DATE": date(1969, 12, 31),
    "TIME": time(23, 59, 59, 999999),
    "TIMESTAMPTZ": MOMENT,
    "INTERVAL": timedelta(days=-2, seconds=3, microseconds=4),
}


class PsycopgTest(unittest.TestCase):
    def setUp(self):
        self.connection = self.enterContext(psycopg.connect(autocommit=True))

    def rows(self, sql, *arguments, **options):
        return self.connection.execute(sql, arguments or None, **options).fetchall()

    def make_typed_table(self):
        columns = ", ".join(f"c{i} {name}" for i, name in enumerate(VALUES))
        self.connection.execute(f"CREATE OR REPLACE TABLE typed ({columns})")

    def test_every_type_in_text_and_in_binary(self):
        row, nulls = tuple(VALUES.values()), (None,) * len(VALUES)
        for mark, binary in [("%t", False), ("%b", True), ("%s", False)]:
            with self.subTest(mark):
                self.make_typed_table()
                marks = ", ".join([mark] * len(row))
                self.connection.cursor().executemany(f"INSERT INTO typed VALUES ({marks})", [row, nulls])
                self.assertEqual(self.rows("SELECT * FROM typed", binary=binary), [row, nulls])
                self.assertEqual(self.rows(f"SELECT {marks}", *row, binary=binary), [row])
                for i, value in enumerate(row):
                    self.assertEqual(self.rows(f"SELECT count(*) FROM typed WHERE c{i} = {mark}", value), [(1,)])

    def test_copy_in_each_format(self):
        row = tuple(VALUES.values())
        types = ["bool", "int2", "int4", "int8", "float4", "float8", "numeric", "text", "bytea"]
        types += ["date", "time", "timestamptz", "interval"]
        for layout in ["text", "binary"]:
            with self.subTest(layout):
                self.make_typed_table()
                cursor = self.connection.cursor()
                with cursor.copy(f"COPY typed FROM STDIN (FORMAT {layout})") as copy:
                    copy.set_types(types)
                    copy.write_row(row)
                with cursor.copy(f"COPY typed TO STDOUT (FORMAT {layout})") as copy:
                    copy.set_types(types)
                    self.assertEqual(list(copy.rows()), [row])

    def test_lists_and_other_arguments(self):
        query = "SELECT DISTINCT sym FROM trades WHERE sym = ANY(%s) ORDER BY 1"
        self.assertEqual(self.rows(query, ["CORA", "ACME", "a,b"]), [("ACME",), ("CORA",)])
        self.assertEqual(self.rows(query, []), [])
        self.assertEqual(self.rows("SELECT count(*) FROM generate_series(0, 8) n WHERE n <> ALL(%s)", [1, 2]), [(7,)])
        self.assertEqual(self.rows("SELECT %s - %s", MOMENT, timedelta(hours=1)), [(MOMENT - timedelta(hours=1),)])
        self.assertEqual(self.rows("SELECT %b", UUID(int=5)), [(str(UUID(int=5)),)])
        for binary in [False, True]:
            self.assertEqual(
                self.rows("SELECT ARRAY[1, NULL], ARRAY['a b', '', 'NULL']", binary=binary),
                [([1, None], ["a b", "", "NULL"])],
            )

    def test_a_pipeline_stops_at_its_first_failure(self):
        self.connection.execute("CREATE TABLE piped (i INT PRIMARY KEY)")
        with self.assertRaises(psycopg.errors.UniqueViolation), self.connection.pipeline():
            for i in [1, 2, 2]:
                self.connection.execute("INSERT INTO piped VALUES (%s)", [i])
        self.assertEqual(self.rows("SELECT * FROM piped"), [(1,), (2,)])

    def test_a_named_cursor_reads_in_parts(self):
        with self.connection.transaction(), self.connection.cursor("parts") as cursor:
            cursor.execute("SELECT * FROM generate_series(0, 999) n WHERE n >= %s", [10])
            self.assertEqual(cursor.fetchmany(2), [(10,), (11,)])
            self.assertEqual(len(list(cursor)), 988)

    def test_a_rollback_never_pretends(self):
        with psycopg.connect() as connection:
            connection.execute("SELECT 1")
            connection.rollback()
            connection.execute("CREATE TABLE kept (i INT)")
            with self.assertRaisesRegex(psycopg.NotSupportedError, "Nothing was undone"):
                connection.rollback()
            self.assertEqual(connection.execute("SELECT count(*) FROM kept").fetchone(), (0,))


class FramesTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.engine = sqlalchemy.create_engine("postgresql+psycopg://")
        cls.addClassCleanup(cls.engine.dispose)

    def test_the_inspector(self):
        with self.engine.begin() as connection:
            connection.exec_driver_sql("CREATE SCHEMA plant")
            connection.exec_driver_sql(
                "CREATE TABLE plant.m (site TEXT, id INT, v NUMERIC(9, 2), PRIMARY KEY (id, site))"
            )
            connection.exec_driver_sql("CREATE VIEW plant.sites AS SELECT site FROM plant.m")
        inspector = sqlalchemy.inspect(self.engine)
        self.assertEqual(inspector.default_schema_name, "main")
        self.assertIn("plant", inspector.get_schema_names())
        self.assertIn("trades", inspector.get_table_names())
        self.assertEqual(inspector.get_table_names("plant"), ["m"])
        self.assertEqual(inspector.get_view_names("plant"), ["sites"])
        self.assertFalse(inspector.has_table("m"))
        self.assertEqual(
            [(c["name"], str(c["type"]), c["nullable"]) for c in inspector.get_columns("m", "plant")],
            [("site", "TEXT", False), ("id", "INTEGER", False), ("v", "NUMERIC(9, 2)", True)],
        )
        self.assertEqual(inspector.get_pk_constraint("m", "plant")["constrained_columns"], ["id", "site"])
        self.assertIn("SELECT site FROM plant.m", inspector.get_view_definition("sites", "plant"))
        self.assertEqual(inspector.get_foreign_keys("m", "plant"), [])
        self.assertEqual(inspector.get_indexes("m", "plant"), [])
        self.assertEqual(inspector.get_unique_constraints("m", "plant"), [])
        self.assertEqual(inspector.get_check_constraints("m", "plant"), [])
        self.assertEqual(inspector.get_table_comment("m", "plant"), {"text": None})

    def test_pandas_writes_and_reads(self):
        frame = pandas.DataFrame(
            {
                "ts": pandas.to_datetime([MOMENT, MOMENT + timedelta(seconds=1)]),
                "Count": [1, 2],
                "level": [0.5, None],
                "name": ["a", None],
                "ok": [True, False],
            }
        )
        for method in [None, "multi"]:
            frame.to_sql("frame", self.engine, if_exists="replace", method=method)
            for source in ["frame", "SELECT * FROM frame"]:
                read = pandas.read_sql(source, self.engine, index_col="index").rename_axis(None)
                pandas.testing.assert_frame_equal(read, frame, check_dtype=False, check_index_type=False)

    def test_polars_reads(self):
        query = "SELECT ts, sym, price, size FROM trades LIMIT 1"
        first = (datetime(2024, 1, 2, 9, 30, 7, 80000, timezone.utc), "CORA", 250.4, 25)
        with psycopg.connect() as connection:
            self.assertEqual(polars.read_database(query, connection).rows(), [first])
        self.assertEqual(polars.read_database(query, self.engine).rows(), [first])


class ManualTest(unittest.TestCase):
    def test_the_examples_print_what_the_page_says(self):
        page = Path(__file__).parents[4].joinpath("docs", "python.md").read_text()
        blocks = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
        self.assertTrue(blocks)
        printed, expected = [], []
        names = {"print": lambda value: printed.append(str(value))}
        for block in blocks:
            exec(block.replace("5432", os.environ["PGPORT"]), names)
            expected += re.findall(r"^# => (.*)", block, re.MULTILINE)
        names["engine"].dispose()
        self.assertEqual(printed, expected)
