// `--engine spark`: sample the points, lay tiles, and solve each tile. Spark shuffles, spills, schedules and retries.

import { copyFileSync, lstatSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Options } from "../arguments/options";
import { warnOfDegrees } from "../collect/points";
import { counted, Failure, quote } from "../failure";
import { say, showProgress } from "../terminal";
import { writeTable } from "../write";
import type { Column } from "../write/table";
import { markFolder, writeFolder } from "./output";
import { toLocalPath } from "./paths";
import { makePlan, NULL, PLAN_FILE, readPoint, sampleSize, TILE_POINTS, WORKER_FILE, writePlan } from "./plan";
import { Session } from "./session";
import { openSource, type Source } from "./source";
import type { STAGES } from "./stages";

export async function runOnSpark(options: Options): Promise<void> {
  const { command, file, output } = options;
  if (exists(file) === false) throw new Failure(`${quote(file)} does not exist.`);
  if (output && exists(output)) {
    throw new Failure(`${quote(output)} exists, and Spark writes only to a new folder. Remove it, or pass another -o.`);
  }
  const marker = output ? markFolder(output) : undefined;
  showProgress("Starting Spark");
  const session = new Session(options.master);
  try {
    const source = await openSource(session, options);
    if (command === "closest" && source.rows < 2) {
      throw new Failure(`A pair needs two points, but the input has ${counted(source.rows, "point")}.`);
    }
    await layTiles(session, source, options, marker?.path);
    showProgress("Searching");
    const result = command === "cluster" ? selectClusters(source) : selectPairs(source, command === "closest");
    const rows = command === "pairs" ? undefined : command === "cluster" ? source.rows : 1;
    if (output) await writeFolder(session, result, output, rows);
    else await printClosest(session, result, source, options);
  } finally {
    await session.close();
    marker?.remove();
  }
}

/** Only Spark can tell for a path that is not on this machine. */
function exists(path: string): boolean | undefined {
  const local = toLocalPath(path);
  return local ? lstatSync(local, { throwIfNoEntry: false }) !== undefined : undefined;
}

/** Sends the plan and the worker to the executors, and makes the view `blocks`, which is sorted by tile. */
async function layTiles(session: Session, { format, rows }: Source, options: Options, marker?: string): Promise<void> {
  showProgress("Sampling");
  const seed = options.seed === undefined ? "" : BigInt.asUintN(31, options.seed);
  const drawn = await session.query<{ fields: (string | null)[] }>(
    `SELECT array(*) AS fields FROM points WHERE rand(${seed}) * ${rows} < ${sampleSize(rows)}`,
  );
  const sample = drawn.map(({ fields }) => fields.map((field) => field ?? NULL)).map((row) => readPoint(row, format));
  warnOfDegrees({ coordinates: Float64Array.from(sample.flat()), options: format }, options);
  const plan = makePlan(format, rows, sample, options.radius?.value);
  say(`Cut ${counted(rows, "point")} into ${counted(plan.tiles, "tile")}.`);

  const [planPath, workerPath] = [PLAN_FILE, WORKER_FILE].map((name) => join(session.folder, name));
  writeFileSync(planPath, writePlan({ ...plan, marker }));
  copyFileSync(new URL(WORKER_FILE, import.meta.url), workerPath);
  await session.run(`ADD FILES ${PLAN_FILE} ${WORKER_FILE}`);
  const idBlock = `${plan.tiles} + pmod(hash(id), ${Math.floor(rows / TILE_POINTS) + 1})`;
  const blocks = transform("split", `(SELECT *, ${idBlock} FROM points)`, "tile INT, ids STRING, numbers STRING");
  await session.run(`CREATE TEMP VIEW blocks AS SELECT * FROM ${blocks} CLUSTER BY tile`);
}

/** A subquery that pipes the rows of a table through one stage of the worker. */
function transform(stage: keyof typeof STAGES, table: string, columns: string): string {
  return `(SELECT TRANSFORM(*) USING 'node ${WORKER_FILE} ${stage}' AS (${columns}) FROM ${table})`;
}

/** An id that a worker wrote, in the type that it had in the input. */
function restore(id: string, { format, idType }: Source): string {
  return `CAST(${format.ids === "text" ? `unhex(${id})` : id} AS ${idType})`;
}

function selectPairs(source: Source, isClosest: boolean): string {
  const found = transform(isClosest ? "closest" : "pairs", "blocks", "a STRING, b STRING, d STRING");
  const select = `SELECT ${restore("a", source)} AS i, ${restore("b", source)} AS j, double(d) AS distance FROM ${found}`;
  return isClosest ? `${select} ORDER BY distance, i, j LIMIT 1` : select;
}

/** The tiles are solved twice, since that costs less than to store every label. */
function selectClusters(source: Source): string {
  const borders = transform("borders", "blocks", "id STRING, label STRING");
  const links = `SELECT DISTINCT * FROM (SELECT label, min(label) OVER (PARTITION BY id) AS other FROM ${borders})
    WHERE label <> other`;
  const merged = transform("merge", `(SELECT /*+ REPARTITION(1) */ * FROM (${links}))`, "label STRING, least STRING");
  return `SELECT ${restore("id", source)} AS row, ${restore("coalesce(least, label)", source)} AS cluster
    FROM ${transform("labels", "blocks", "id STRING, label STRING")} LEFT JOIN ${merged} USING (label)`;
}

async function printClosest(session: Session, select: string, source: Source, options: Options): Promise<void> {
  const [{ i, j, distance }] = await session.query<Record<string, string>>(
    `SELECT string(i) AS i, string(j) AS j, string(distance) AS distance FROM (${select})`,
  );
  const { sheet, idColumn: column, format } = source;
  const isText = format.ids === "text";
  const ids = ["i", "j"].map((name): Column => (isText ? { name, sheet, column } : { name, holds: "integers" }));
  const row = [...(isText ? [i, j] : [i, j].map(BigInt)), Number(distance)];
  const columns: Column[] = [...ids, { name: "distance", holds: "floats" }];
  await writeTable({ columns, batches: [[row]], isSingle: true }, options);
}
