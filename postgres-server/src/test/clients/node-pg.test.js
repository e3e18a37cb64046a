// Runs Node's pg against the server that PGHOST and PGPORT name.
const assert = require("node:assert/strict");
const { after, test } = require("node:test");
const { Pool } = require("pg");

const pool = new Pool({ max: 2 });
after(() => pool.end());

test("values keep their types", async () => {
  const moment = new Date("2024-01-02T03:04:05.678Z");
  const row = { ts: moment, n: 7, x: 0.1, s: "温 'a'", ok: true, raw: Buffer.from([0, 255]), gap: null };
  await pool.query(
    "CREATE TABLE from_node (ts TIMESTAMPTZ, n INT, x FLOAT8, s TEXT, ok BOOL, raw BYTEA, gap INT)",
  );
  const added = await pool.query("INSERT INTO from_node VALUES ($1, $2, $3, $4, $5, $6, $7)", Object.values(row));
  assert.equal(added.rowCount, 1);
  const found = await pool.query("SELECT * FROM from_node WHERE ts = $1 AND n = ANY($2)", [moment, [6, 7]]);
  assert.deepEqual(found.rows, [row]);
});

test("a named statement runs again, and a parameter may repeat", async () => {
  const text = "SELECT count(*)::int FROM generate_series(0, 9) n WHERE n BETWEEN $2 AND $1 AND n <> $1";
  for (const [last, count] of [[5, 3], [8, 6]]) {
    assert.deepEqual((await pool.query({ name: "between", text, values: [last, 2] })).rows, [{ count }]);
  }
});

test("an error has its code and its position", async () => {
  await assert.rejects(pool.query("SELECT 1; SELECT nope FROM trades"), { code: "42703", position: "18" });
});
