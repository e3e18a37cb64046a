"""Runs psql against the server that PGHOST and PGPORT name."""

import json
import os
import signal
import subprocess
import tempfile
import time
import unittest
import urllib.request
from pathlib import Path

ENDLESS = "SELECT count(*) FROM generate_series(1, 999999) a, generate_series(1, 999999) b WHERE a + b < 0"


def psql(*commands, options=""):
    """Returns the lines that some commands print, with | between the cells."""
    arguments = ["psql", "-XAq", "-v", "ON_ERROR_STOP=1", "-P", "footer=off"]
    for command in commands:
        arguments += ["-c", command]
    environment = {**os.environ, "PGOPTIONS": options}
    done = subprocess.run(arguments, capture_output=True, text=True, env=environment, timeout=120)
    if done.returncode != 0:
        raise AssertionError(done.stderr)
    return done.stdout.splitlines()


def running_queries():
    with urllib.request.urlopen(os.environ["LOCKSTEP_HEALTH"]) as answer:
        return json.load(answer)["queries"]


class PsqlTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        psql(
            "CREATE SCHEMA shell",
            "CREATE TABLE shell.t (ts TIMESTAMPTZ NOT NULL, id INT PRIMARY KEY, v NUMERIC(9, 2), s TEXT)",
            "CREATE VIEW shell.w AS SELECT id FROM shell.t",
        )

    def test_a_query(self):
        self.assertEqual(
            psql(
                "SELECT t.ts, q.ts <= t.ts AS before FROM trades t"
                " ASOF JOIN quotes q ON t.sym = q.sym AND t.ts >= q.ts LIMIT 1"
            ),
            ["ts|before", "2024-01-02 09:30:07.08+00|t"],
        )

    def test_an_error_points_at_its_place(self):
        with self.assertRaisesRegex(AssertionError, r"LINE 1: SELECT '温', nope\n {21}\^"):
            psql("SELECT '温', nope")

    def test_databases_and_schemas(self):
        self.assertRegex(psql(r"\l")[2], r"^lockstep\|tester\|UTF8\|")
        schemas = psql(r"\dn")
        self.assertIn("main|tester", schemas)
        self.assertIn("shell|tester", schemas)
        self.assertNotIn("pg_catalog|tester", schemas)

    def test_tables_in_every_dialect(self):
        for dialect in ["postgres", "standard", "questdb", "iotdb", "tdengine"]:
            with self.subTest(dialect):
                options = f"-c search_path=shell -c dialect={dialect}"
                self.assertEqual(psql(r"\dt", options=options)[2:], ["shell|t|table|tester"])
                self.assertEqual(
                    psql(r"\d t", options=options),
                    [
                        'Table "shell.t"',
                        "Column|Type|Collation|Nullable|Default",
                        "ts|timestamp with time zone||not null|",
                        "id|integer||not null|",
                        "v|numeric(9,2)|||",
                        "s|text|||",
                        "Indexes:",
                        '    "t_pkey" PRIMARY KEY, btree (id)',
                    ],
                )

    def test_more_descriptions(self):
        self.assertIn("main|trades|table|tester", psql(r"\d"))
        self.assertIn("shell|w|view|tester", psql(r"\dv shell.*"))
        self.assertIn("id|integer|||", psql(r"\d shell.w"))
        self.assertIn("price|double precision|||", psql(r"\d trades"))
        self.assertIn("shell|t|table|tester|permanent|heap||", psql(r"\dt+ shell.t"))
        self.assertIn("shell|t_pkey|index|tester|t", psql(r"\di shell.*"))
        self.assertIn("tester|", psql(r"\du"))
        self.assertIn("s|text||||plain|||", psql(r"\d+ shell.t"))

    def test_copy_in_and_out(self):
        rows = 'ts,id,v,s\n2024-01-02 03:04:05.000006+00,1,2.50,"a,""b""\nc"\n2024-01-03 00:00:00+00,2,,""\n'
        with tempfile.TemporaryDirectory() as folder:
            given, taken = Path(folder, "in.csv"), Path(folder, "out.csv")
            given.write_text(rows)
            psql(
                "CREATE TABLE main.copied (ts TIMESTAMPTZ, id INT, v NUMERIC(9, 2), s TEXT)",
                rf"\copy copied FROM '{given}' CSV HEADER",
                rf"\copy (SELECT * FROM copied) TO '{taken}' WITH (FORMAT csv, HEADER)",
            )
            self.assertEqual(taken.read_text(), rows)

    def test_control_c_cancels(self):
        with subprocess.Popen(["psql", "-Xc", ENDLESS], stderr=subprocess.PIPE, text=True) as shell:
            while running_queries() == 0 and shell.poll() is None:
                time.sleep(0.02)
            shell.send_signal(signal.SIGINT)
            self.assertIn("The query was cancelled", shell.communicate(timeout=60)[1])
