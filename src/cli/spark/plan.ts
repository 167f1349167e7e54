// What the driver tells every worker, and how ids and points travel between Spark and Node as text.

import { Failure, quote } from "../failure";
import { argsort, closestPair } from "../library";
import { cutTiles, marginOf, positionOf, type Space, type Tiling } from "./tiles";

/** Integers travel as digits. Text travels as the hex of its UTF-8, which holds no separator and sorts as Spark does. */
export type IdKind = "integer" | "text";

/** How to read a row: an id, and then the coordinates. */
export interface RowFormat extends Space {
  readonly ids: IdKind;
}

export interface Plan extends RowFormat {
  readonly radius: number;
  readonly tiling: Tiling;
  readonly tiles: number;
  /** A file that every worker must see, if the result goes to a folder of the driver's machine. */
  readonly marker?: string;
}

export const WORKER_FILE = "spark-worker.cjs";
export const PLAN_FILE = "semisort-plan.json";

/** In Spark's log, this stands before the reason that a worker gave for its failure, in hex. */
export const WORKER_FAULT = "semisort-fault:";

/** What Spark's TRANSFORM puts between fields, and what it writes for null. */
export const SEPARATOR = "\x01";
export const NULL = "\\N";

/** A tile of this many points is solved within the cache and a few hundred megabytes. */
export const TILE_POINTS = 2 ** 18;

/** Even a small input has a few tiles for each core. */
const MIN_TILES = 16;

/** With this many sampled points a tile, its true count is known to about a tenth. */
const SAMPLE_PER_TILE = 100;
const [MIN_SAMPLE, MAX_SAMPLE] = [2 ** 13, 2 ** 20];

const DECIMAL = /^ *[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)? *$/i;

/** How many of the rows to sample. */
export function sampleSize(rows: number): number {
  return Math.min(MAX_SAMPLE, Math.max(MIN_SAMPLE, (SAMPLE_PER_TILE * rows) / TILE_POINTS));
}

/** Lays the tiles. Without a radius it takes the sample's closest pair, which bounds the closest pair of all. */
export function makePlan(format: RowFormat, rows: number, sample: number[][], wanted: number | undefined): Plan {
  const { dimensions, metric } = format;
  const radius = wanted ?? closestPair(Float64Array.from(sample.flat()), { dimensions, metric })?.distance ?? Infinity;
  const positions = sample.map((point) => positionOf(point, format));
  const tileSize = sample.length / Math.max(MIN_TILES, rows / TILE_POINTS);
  const { tiling, count } = cutTiles(positions, tileSize, marginOf(radius, format));
  return { ...format, radius, tiling, tiles: count };
}

/** JSON has no word for infinity, which a radius or a metric may be, but parsers read 1e999 as that. */
export function writePlan(plan: Plan): string {
  return JSON.stringify(plan, (_, value) => (value === Infinity ? "1e999" : value)).replaceAll('"1e999"', "1e999");
}

export function unsharedFolder(): Failure {
  return new Failure(
    "An executor does not share the folder of -o with this machine, so its rows would be lost. Mount it on every executor, or pass a path on shared storage, such as hdfs: or s3a:.",
  );
}

/** The coordinates of a row, checked. */
export function readPoint(fields: readonly string[], format: RowFormat): number[] {
  const [id] = fields;
  if (id === NULL || id === "") throw new Failure("A row has no id. Fill the --id column, or name another.");
  const point: number[] = [];
  for (let axis = 0; axis < format.dimensions; axis++) {
    const text = fields[axis + 1];
    const value = DECIMAL.test(text) ? Number(text) : NaN;
    const fault = describeFault(text, value, axis, format);
    if (fault) throw new Failure(`The row with id ${showId(id, format.ids)} has ${fault}.`);
    point.push(value);
  }
  return point;
}

function describeFault(text: string, value: number, axis: number, { metric }: Space): string | undefined {
  if (text === NULL) return "a null or empty coordinate. Remove such rows first";
  if (!Number.isFinite(value)) return `the coordinate ${quote(text)}, which is not a finite number`;
  if (metric !== "haversine" || Math.abs(value) <= (axis === 0 ? 360 : 90)) return undefined;
  return `the ${axis === 0 ? "longitude" : "latitude"} ${value}. The columns may be swapped, or need --metric euclidean`;
}

/** An id as a message shows it. */
export function showId(id: string, kind: IdKind): string {
  return kind === "integer" ? id : quote(Buffer.from(id, "hex").toString());
}

/** The places of the ids, from the least id up. */
export function orderOfIds(ids: readonly string[], kind: IdKind): Uint32Array {
  return argsort(kind === "integer" ? BigInt64Array.from(ids, BigInt) : ids);
}
