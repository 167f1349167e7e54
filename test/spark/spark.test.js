// The built command on real Spark, with two executor processes. Run it with `npm run test:spark`.

import { DuckDBInstance } from "@duckdb/node-api";
import { execFile, spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, delimiter, dirname, join, resolve } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { answersOf, byUtf8, byValue, inOrder } from "../support/answers-by-id";

const MAIN = resolve("dist/cli/main.js");
const WORKER = resolve("dist/cli/spark-worker.cjs");
const ONE_PROCESS = ["--master", "local[2]"];

const root = mkdtempSync(join(tmpdir(), "semisort-spark-test-"));
const duckdb = await (await DuckDBInstance.create()).connect();
afterAll(() => rmSync(root, { recursive: true }));

const newFolder = () => mkdtempSync(join(root, "case-"));

/** Every job runs at a site whose settings would each break it, if the command let them stand. */
const CONTRARY_SETTINGS = `
spark.submit.deployMode cluster
spark.hadoop.hive.cli.errors.ignore true
spark.hadoop.mapreduce.fileoutputcommitter.marksuccessfuljobs false
spark.sql.parser.escapedStringLiterals true`;

/** These jobs are small, and end before Java's optimizing compiler or its concurrent collector would pay. */
const QUICK_SETTINGS = `
spark.ui.enabled false
spark.sql.shuffle.partitions 4
spark.locality.wait 0`;
const QUICK_JAVA =
  "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:+UnlockDiagnosticVMOptions -XX:-BytecodeVerificationRemote";

/** To the command, viewfs://far/data is on another machine. To Hadoop it is the tests' own folder. */
const REMOTE_FOLDER = `
spark.hadoop.fs.viewfs.mounttable.far.link./data file://${root}`;

writeFileSync(join(root, "spark-defaults.conf"), CONTRARY_SETTINGS + QUICK_SETTINGS + REMOTE_FOLDER);

function semisort(cwd, args, env = {}) {
  const options = { cwd, env: { ...process.env, SPARK_CONF_DIR: root, JAVA_TOOL_OPTIONS: QUICK_JAVA, ...env } };
  return new Promise((done) => {
    execFile(process.execPath, [MAIN, ...args, "--engine", "spark"], options, (error, output, notes) =>
      done({ code: error?.code ?? 0, output, notes }),
    );
  });
}

let lastCluster = Promise.resolve();

/** Two local clusters that start in the same second share a working folder, so each waits for the one before. */
function onTwoExecutors(cwd, args, env) {
  return (lastCluster = lastCluster.then(() => semisort(cwd, [...args, "--master", "local-cluster[2,1,1024]"], env)));
}

const ODD = "a'b\"c`d;e --f ${g} $(h) [i]*{j,k}\\l%20é#\t\n!m";

/** Columns that no job may use. Spark lacks the types of the first three. */
const UNUSED = `TIMESTAMP_NS '2020-01-01' AS "${ODD.replace('"', '""')}\${spark.master}", TIME '12:00' AS hour, uuid() AS key,
  [1, 2] AS list, 'text' AS note, hash(id) % 1000 AS __index_level_0__`;

/** Deals the rows out to the files. */
async function writeParquet(folder, files, names, rows, type = "DOUBLE") {
  const columns = ["id: 'BIGINT'", ...names.map((name) => `${name}: '${type}'`)];
  for (const [at, file] of files.entries()) {
    const path = join(folder, file);
    const lines = rows.filter((_, row) => row % files.length === at).map(({ id, point }) => [id, ...point].join(","));
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(`${path}.csv`, lines.join("\n"));
    await duckdb.run(`COPY (SELECT ${UNUSED}, * FROM read_csv('${path}.csv', header = false, columns = {${columns}}))
      TO '${path}' (FORMAT parquet)`);
    rmSync(`${path}.csv`);
  }
}

/** It reads a copy, since DuckDB too takes a path as a pattern. */
async function readResult(folder, columns) {
  expect(readdirSync(folder)).toContain("_SUCCESS");
  const copy = newFolder();
  cpSync(folder, copy, { recursive: true });
  const result = await duckdb.runAndReadAll(`FROM '${copy}/*.parquet'`);
  expect(result.columnNames()).toEqual(columns);
  return inOrder(result.getRows());
}

/** The environment of a machine whose `node` first runs some lines of shell. */
function wrapNode(folder, lines) {
  mkdirSync(join(folder, "bin"));
  writeFileSync(join(folder, "bin/node"), `#!/bin/sh\n${lines}\nexec "${process.execPath}" "$@"\n`, { mode: 0o755 });
  return { PATH: join(folder, "bin") + delimiter + process.env.PATH };
}

const range = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const noise = (at) => (Math.sin(at * at) * 1e4) % 1;
const withIds = (points) => points.map((point, row) => ({ id: BigInt((row * 7919) % 100_003) - 500n, point }));

/** A lattice whose step is the radius, clumps of many widths, a heap of copies, and a spiral chain through them all. */
const PLANE = [
  ...range(6400, (at) => [at % 80, Math.floor(at / 80)]),
  ...range(3000, (at) => [0, 1].map((axis) => -30 * (at % 5) + 3 ** (at % 5) * 4 * noise(2 * at + axis))),
  ...range(300, () => [39.5, 39.5]),
  ...range(9000, (at) => [Math.cos, Math.sin].map((wave) => 2 * Math.sqrt(at) * wave(0.9 * Math.sqrt(at)))),
];

/** Both poles under many longitudes, both sides of the date line, and the rest of the globe. */
const GLOBE = [
  ...range(2000, (at) => [(at % 25) * 15 - 180, (at % 2 ? 1 : -1) * (90 - 0.05 * (at % 40))]),
  ...range(3000, (at) => [(at % 2 ? 180 : -180) + (at % 3 ? noise(at) / 10 : 0), 20 * noise(at + 5000)]),
  ...range(3000, (at) => [180 * noise(at), 90 * noise(at + 5000)]),
];

describe.concurrent("on Spark", () => {
  test("pairs from every subfolder are those of one machine, although an executor is killed", async () => {
    const folder = newFolder();
    const rows = withIds(PLANE);
    await writeParquet(join(folder, "points"), ["a", "plain/b", "plain/deep/c"], ["u", "v"], rows);
    // The first worker to search for pairs kills the Java process that started it, and with it the blocks it stored.
    const kill = `if [ "$2" = pairs ] && mkdir "${folder}/killed" 2>/dev/null; then
      ps -o args= -p $PPID > "${folder}/killed/process"; cp semisort-plan.json "${folder}/killed"; kill -9 $PPID; exit 1; fi`;
    const args = ["pairs", "points", "--id", "id", "--radius", "1", "-o", "out"];
    const { code, notes } = await onTwoExecutors(folder, args, wrapNode(folder, kill));
    expect(code, notes).toBe(0);
    expect(Number(/into (\d+) tiles/.exec(notes)[1])).toBeGreaterThanOrEqual(16);
    expect(readFileSync(join(folder, "killed/process"), "utf8")).toContain("ExecutorBackend");
    const { pairs } = answersOf(rows, 1, "euclidean", byValue);
    expect(await readResult(join(folder, "out"), ["i", "j", "distance"])).toEqual(inOrder(pairs));

    // The job has removed its marker, so to a worker with its plan this is now another machine's disk.
    const worker = spawnSync(process.execPath, [WORKER, "pairs"], { cwd: join(folder, "killed"), encoding: "utf8" });
    expect(worker.stderr).toContain(Buffer.from("does not share the folder of -o").toString("hex"));
    expect(worker.status).toBe(1);
  });

  test("clusters are those of one machine, whatever the paths, names and ids contain", async () => {
    const folder = newFolder();
    const rows = PLANE.map((point, row) => ({ id: `${["😀", "\uffff", ODD, "\x01,"][row % 4]}${row}`, point }));
    const toLine = (cells) => `${cells.map((cell) => `"${String(cell).replaceAll('"', '""')}"`).join(",")}\r\n`;
    mkdirSync(join(folder, ODD));
    for (const half of [0, 1]) {
      const lines = rows.filter((_, row) => row % 2 === half).map(({ id, point }) => toLine([id, ...point]));
      writeFileSync(join(folder, ODD, `${half}.csv`), `\ufeff${toLine([`${ODD}id`, "x", "y"])}${lines.join("")}`);
    }
    const args = ["cluster", ODD, "--id", `${ODD}id`, "--radius", "1", "-o", `${ODD}out`];
    const { code, notes } = await onTwoExecutors(folder, args);
    expect(code, notes).toBe(0);
    const { clusters } = answersOf(rows, 1, "euclidean", byUtf8);
    expect(await readResult(join(folder, `${ODD}out`), ["row", "cluster"])).toEqual(inOrder(clusters));
    expect(readdirSync(folder).toSorted()).toEqual([ODD, `${ODD}out`]);
  });

  test("pairs on the globe are those of one machine, and whole numbers in CSV are ids in their order", async () => {
    const folder = newFolder();
    const rows = withIds(GLOBE);
    const lines = rows.map(({ id, point }) => [id, ...point].join(";"));
    writeFileSync(join(folder, "a.csv"), `id;lon;lat\n${lines.join("\n")}`);
    const args = ["pairs", "a.csv", "--id", "id", "--radius", "6km", "-o", "out", ...ONE_PROCESS];
    const { code, notes } = await semisort(folder, args);
    expect(code, notes).toBe(0);
    const { pairs } = answersOf(rows, 6000, "haversine", byValue);
    expect(await readResult(join(folder, "out"), ["i", "j", "distance"])).toEqual(inOrder(pairs));
  });

  test("the closest of many tied pairs of floats in 3D, in a remote folder, is printed as on one machine", async () => {
    const folder = newFolder();
    const rows = withIds(
      range(27_000, (at) => [1, 30, 900].map((step) => Math.fround((Math.floor(at / step) % 30) / 10))),
    );
    await writeParquet(folder, ["a", "k=1/b", "other/k=2/c"], ["x", "y", "z"], rows, "FLOAT");
    const { output, notes } = await semisort(folder, [
      "closest",
      `viewfs://far/data/${basename(folder)}`,
      "--id",
      "id",
      ...ONE_PROCESS,
    ]);
    expect(output, notes).toBe(`i,j,distance\n${answersOf(rows, 0, "euclidean", byValue).closest}\n`);
  });

  test.each([
    ["a null coordinate", "range AS id, if(id = 299999, NULL, id) AS x", 3e5, /id 299999 has a null/],
    ["a repeated id", "range % 999 AS id, range AS x", 1000, /The id 0 is repeated/],
    ["a tile that cannot fit", "range AS id, 1 AS x", 2 ** 23 + 1, /over the limit of 8,388,608 points/],
    ["a worker that dies", "range AS id, id AS x", 100, /exited with status 137/, '[ "$2" = pairs ] && kill -9 $$'],
    ["an executor without node", "range AS id, id AS x", 100, /Install Node\.js/, "PATH=/nowhere; node; exit"],
  ])("%s fails the job with the cause, and leaves no folder", async (_, columns, count, message, wrapper) => {
    const folder = newFolder();
    // The column y is only in the name of a folder.
    await duckdb.run(
      `COPY (SELECT ${columns}, 0 AS y FROM range(${count})) TO '${folder}/a' (FORMAT parquet, PARTITION_BY y)`,
    );
    const args = ["pairs", "a", "--id", "id", "--radius", "1", "-o", "out", ...ONE_PROCESS];
    const { code, notes } = await semisort(folder, args, wrapper && wrapNode(folder, wrapper));
    expect(notes).toMatch(message);
    expect(code).toBe(1);
    expect(readdirSync(folder).filter((name) => name !== "bin")).toEqual(["a"]);
  });

  test("an existing folder stays, and a missing input, Spark or Java is named", async () => {
    const folder = newFolder();
    writeFileSync(join(folder, "a.csv"), "id,x,y\n1,2,3\n");
    const notesOf = async (args, env) => (await semisort(folder, ["closest", "--id", "id", ...args], env)).notes;
    expect(await notesOf(["a.csv", "-o", "."])).toMatch(/"\." exists/);
    expect(await notesOf(["a.csv", "-o", `file://${folder}`])).toMatch(/" exists/);
    expect(await notesOf(["b.csv"])).toMatch(/"b\.csv" does not exist/);
    expect(await notesOf(["a.csv"], { SPARK_HOME: "", PATH: folder })).toMatch(/no spark-sql .* PATH.* pyspark/);
    expect(await notesOf(["a.csv"], { SPARK_HOME: folder })).toMatch(/no spark-sql .* SPARK_HOME.* pyspark/);
    expect(await notesOf(["a.csv", "-o", "out"], { JAVA_HOME: folder })).toMatch(/no Java 17.* openjdk/);
    expect(readdirSync(folder)).toEqual(["a.csv"]);
  });
});
