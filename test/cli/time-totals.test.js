import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { answer, run } from "./run";

const EXTREMES = "group --by k --min t --max t";
const table = (cells) => `k,t\n${cells.map((cell) => `a,${cell}\n`).join("")}`;
const fixture = (path) => readFileSync(new URL(path, import.meta.url));

test("times with offsets are compared as instants, and come back as they were written", async () => {
  const moments = fc.record({
    k: fc.constantFrom("a", "b"),
    minute: fc.integer({ min: -3000, max: 3000 }),
    offset: fc.constantFrom(["Z", 0], ["+05:30", 330], ["-0800", -480], ["+14", 840], [" UTC", 0]),
  });
  const property = fc.asyncProperty(fc.array(moments, { minLength: 1 }), fc.boolean(), async (rows, isJson) => {
    const spell = ({ minute, offset: [zone, ahead] }) =>
      new Date(60_000 * (minute + ahead)).toISOString().replace("Z", zone);
    const content = isJson
      ? JSON.stringify(rows.map((row) => ({ k: row.k, t: spell(row) })))
      : `k,t\n${rows.map((row) => `${row.k},${spell(row)}\n`).join("")}`;
    const expected = [...new Set(rows.map(({ k }) => k))].map((k) => {
      const own = rows.filter((row) => row.k === k);
      const firstBy = (sign) => spell(own.toSorted((a, b) => sign * (a.minute - b.minute))[0]);
      return { key: { k }, t_min: firstBy(1), t_max: firstBy(-1) };
    });
    expect(await answer(EXTREMES, content)).toMatchObject(expected);
  });
  await fc.assert(property, { seed: 1, numRuns: 40 });
});

test.each([
  ["0099-12-31", "1950-01-01", "2024-02-29"],
  ["-000001-01-01", "2024-01", "+290000-01-01"],
  ["2024-01-01", "2024-01-01 00:00:01", "2024-01-01T09:00"],
  ["2024-01-01T00:00:00.000000001", "2024-01-01T00:00:00.000000002", "2024-01-01T00:00:00.1"],
  ["9:30", "10:00:00", "136:00:00"],
  ["-PT1.5S", "-PT1.25S", "PT10S"],
])("%s comes before %s and %s", async (t_min, middle, t_max) => {
  expect(await answer(EXTREMES, table([middle, t_max, "NA", t_min]))).toMatchObject([{ t_min, t_max }]);
});

test("times stand beside numbers, and beside empty and skipped cells", async () => {
  const content = "k,t,v\na,2020-01-01,bad\na,2024-01-02,1\nb,,2\na,soon,4\na,2024-01-01,8\n";
  const { output } = await run("group --by k --min t --sum v --skip-invalid", content);
  expect(output).toBe("k,count,first,t_min,v_sum\na,2,1,2024-01-01,9\nb,1,2,,2\n");
});

test("a stray date among numbers is only an invalid row", async () => {
  const content = table(["2024-01-01", 1, 2]);
  expect(await answer("group --by k --sum t --skip-invalid", content)).toMatchObject([{ t_sum: 3 }]);
});

test.each([
  ["--sum", ["2024-01-01"], /--sum needs numbers.*dates or times.*--min and --max/],
  ["--min t --mean", ["10:30"], /--mean needs numbers/],
  ["--min", ["2024-01-01T10:00Z", "2024-01-01T10:00"], /line 3.*without a zone.*line 2.*with a zone/],
  ["--min", ["2024-01-01", "2023-02-29"], /"2023-02-29" is not a date/],
  ["--min", ["2024-01-01", "2024-01-02", "5"], /"5" is not a date/],
  ["--min", ["01/02/2024"], /such as 2024-01-31/],
])("%s of %j is refused", async (flags, cells, message) => {
  expect((await run(`group --by k ${flags} t`, table(cells))).failure).toMatch(message);
});

test.each(["pyarrow.parquet", "int96.parquet", "pyarrow.arrow"])("the timestamps of %s", async (name) => {
  expect(await answer("group --by kind --min seen --max seen", fixture(`typed/${name}`))).toMatchObject([
    { seen_min: "1969-12-31T23:59:59.999999999", seen_max: "2023-11-14T22:13:20.123456789" },
    { seen_min: null, seen_max: null },
  ]);
});

test.each(["DATE", "TIMESTAMP", "TIMESTAMPTZ", "TIMESTAMP_NS", "TIME"])("a Parquet %s keeps its type", async (type) => {
  const directory = mkdtempSync(join(tmpdir(), "semisort-times-"));
  onTestFinished(() => rmSync(directory, { recursive: true }));
  const [input, output] = ["in", "out"].map((name) => join(directory, `${name}.parquet`));
  const database = await DuckDBInstance.create(":memory:", { autoinstall_known_extensions: "false", threads: "1" });
  const connection = await database.connect();
  const rowsOf = async (sql) => (await connection.runAndReadAll(sql)).getRowsJson();
  const time = `make_timestamp((i * 7919 % 101 - 50) * 98765432101234)::${type}`;
  await rowsOf(`COPY (SELECT i % 3 AS k, if(i % 3 > 0, ${time}, NULL) AS t FROM range(60) r(i)) TO '${input}'`);
  expect((await run([...EXTREMES.split(" "), "-o", output], readFileSync(input))).failure).toBeUndefined();
  expect(await rowsOf(`SELECT k, t_min, t_max, typeof(t_min) FROM '${output}' ORDER BY k`)).toEqual(
    await rowsOf(`SELECT k, min(t), max(t), typeof(min(t)) FROM '${input}' GROUP BY k ORDER BY k`),
  );
});
