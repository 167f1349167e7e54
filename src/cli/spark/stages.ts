// The steps that Spark runs on its executors. Each reads lines of fields and writes lines of fields:
//
//   rows --split--> blocks --(Spark shuffles by tile)--> closest | pairs | labels | borders --(Spark)--> merge

import { findPairs } from "../pair-search";
import { counted, Failure } from "../failure";
import { closestPair, cluster, factorize, firstDuplicate } from "../library";
import { limits } from "../limits";
import { orderOfIds, readPoint, SEPARATOR, showId, type Plan } from "./plan";
import { marginOf, positionOf, tilesOf } from "./tiles";

type Lines = AsyncIterable<readonly string[]> | Iterable<readonly string[]>;

/** A step takes its lines in batches, and gives batches that are each read to their end before the next. */
export type Stage = (batches: Lines, plan: Plan) => AsyncGenerator<Iterable<string>>;

/** What a point is to a tile that holds it. */
const ONLY_HOME = 0;
const SHARED_HOME = 1;
const COPY = 2;

/** The blocks of one tile, as they came. */
interface Blocks {
  readonly tile: number;
  readonly ids: string[];
  readonly parts: Buffer[];
}

/** The points of a tile, in the order of their ids, so that the library's least row is the least id. */
interface Tile {
  readonly count: number;
  readonly ids: readonly string[];
  readonly roles: Uint8Array;
  readonly coordinates: Float64Array;
  readonly options: Pick<Plan, "dimensions" | "metric">;
}

/** `split` gathers this many points before it sends them. Spark pays for each row, so a block holds many. */
const BLOCK_POINTS = 2 ** 14;

export const STAGES = {
  split,
  closest: byTile(closest),
  pairs: byTile(pairs),
  labels: byTile(labels),
  borders: byTile(borders),
  merge,
} satisfies Record<string, Stage>;

/**
 * Rows to blocks. A block is a tile, some ids, and in base 64 the role and the coordinates of each, as floats.
 *
 * A row's last field is a hash of its id, as a number past all tiles. The id also goes to the block of that number,
 * where it meets any repeat. To have Spark group the ids would take a shuffle of single rows, and a quarter of the job.
 */
async function* split(batches: Lines, plan: Plan): AsyncGenerator<Iterable<string>> {
  const margin = marginOf(plan.radius, plan);
  const blocks = new Map<number, { ids: string[]; values: number[] }>();
  const blockOf = (tile: number) => blocks.get(tile) ?? blocks.set(tile, { ids: [], values: [] }).get(tile)!;
  let waiting = 0;
  function* flush(): Generator<string> {
    for (const [tile, { ids, values }] of blocks) {
      yield [tile, ids.join(","), Buffer.from(new Float64Array(values).buffer).toString("base64")].join(SEPARATOR);
    }
    blocks.clear();
    waiting = 0;
  }
  for await (const lines of batches) {
    for (const line of lines) {
      const fields = fieldsOf(line);
      const point = readPoint(fields, plan);
      const tiles = tilesOf(positionOf(point, plan), plan.tiling, margin);
      for (const tile of tiles) {
        const { ids, values } = blockOf(tile);
        ids.push(fields[0]);
        values.push(tile !== tiles[0] ? COPY : tiles.length > 1 ? SHARED_HOME : ONLY_HOME);
        for (const coordinate of point) values.push(coordinate);
      }
      blockOf(Number(fields.at(-1))).ids.push(fields[0]);
      waiting += tiles.length;
    }
    if (waiting >= BLOCK_POINTS) yield flush();
  }
  yield flush();
}

/** On short lines this is quicker than `split`, which calls into the engine's runtime. */
function fieldsOf(line: string): string[] {
  const fields: string[] = [];
  let start = 0;
  for (let end; (end = line.indexOf(SEPARATOR, start)) >= 0; start = end + 1) fields.push(line.slice(start, end));
  fields.push(line.slice(start));
  return fields;
}

/** Solves one tile after another, and checks the blocks of ids. */
function byTile(solve: (tile: Tile, radius: number) => Iterable<string>): Stage {
  return async function* (batches, plan) {
    for await (const { tile, ids, parts } of joinBlocks(batches)) {
      if (tile < plan.tiles) yield solve(assemble(ids, parts, plan), plan.radius);
      else checkIds(ids, plan);
    }
  };
}

/** Gathers the blocks of each tile. They must come sorted by tile. */
async function* joinBlocks(batches: Lines): AsyncGenerator<Blocks> {
  let current: Blocks | undefined;
  for await (const lines of batches) {
    for (const line of lines) {
      const [number, ids, values] = fieldsOf(line);
      const tile = Number(number);
      if (current && tile < current.tile) throw new Error("The blocks are not sorted by tile.");
      if (current && tile > current.tile) yield current;
      if (current?.tile !== tile) current = { tile, ids: [], parts: [] };
      for (const id of ids.split(",")) current.ids.push(id);
      current.parts.push(Buffer.from(values, "base64"));
      if (current.ids.length > limits.tilePoints) throw values ? crowdedTile() : repeatedId();
    }
  }
  if (current) yield current;
}

function checkIds(ids: string[], plan: Plan): void {
  const repeat = firstDuplicate(ids);
  if (repeat) throw repeatedId(`The id ${showId(ids[repeat.i], plan.ids)}`);
}

function repeatedId(subject = "An id"): Failure {
  return new Failure(`${subject} is repeated. --id must name a column of unique values.`);
}

function crowdedTile(): Failure {
  return new Failure(
    `A tile is over the limit of ${counted(limits.tilePoints, "point")}, as they lie too close together to be cut apart. Remove repeated points, or pass a smaller --radius.`,
  );
}

function assemble(ids: string[], parts: Buffer[], { dimensions, metric, ids: kind }: Plan): Tile {
  const count = ids.length;
  const values = new Float64Array(new Uint8Array(Buffer.concat(parts)).buffer);
  const order = orderOfIds(ids, kind);
  const roles = new Uint8Array(count);
  const coordinates = new Float64Array(count * dimensions);
  for (let point = 0; point < count; point++) {
    const start = order[point] * (dimensions + 1);
    roles[point] = values[start];
    for (let axis = 0; axis < dimensions; axis++) coordinates[point * dimensions + axis] = values[start + 1 + axis];
  }
  return { count, ids: Array.from(order, (place) => ids[place]), roles, coordinates, options: { dimensions, metric } };
}

/** Two tiles may give the same pair, which does no harm to a minimum. */
function* closest({ ids, coordinates, options }: Tile): Generator<string> {
  const pair = closestPair(coordinates, options);
  if (pair) yield [ids[pair.i], ids[pair.j], pair.distance].join(SEPARATOR);
}

/** Only the home tile of the point with the lesser id writes a pair, so each pair comes once. */
function* pairs(tile: Tile, radius: number): Generator<string> {
  const { ids, roles } = tile;
  for (const [i, j, distance] of findPairs(tile, tile, radius)) {
    if (roles[i] !== COPY) yield ids[i] + SEPARATOR + ids[j] + SEPARATOR + distance;
  }
}

/** Each point once, with its label in its home tile. */
function labels(tile: Tile, radius: number): Generator<string> {
  return labelAllBut(COPY, tile, radius);
}

/** Each point that several tiles hold, with its label in this one. */
function borders(tile: Tile, radius: number): Generator<string> {
  return labelAllBut(ONLY_HOME, tile, radius);
}

/** A point's label in a tile is the least id of its cluster there. */
function* labelAllBut(role: number, { ids, roles, coordinates, options }: Tile, radius: number): Generator<string> {
  const { codes, first } = cluster(coordinates, radius, options);
  for (let point = 0; point < ids.length; point++) {
    if (roles[point] !== role) yield ids[point] + SEPARATOR + ids[first[codes[point]]];
  }
}

/** Takes links, which are two labels of one point. Gives each label with the least that it is linked to, by union-find. */
async function* merge(batches: Lines, plan: Plan): AsyncGenerator<Iterable<string>> {
  const ends: string[] = [];
  for await (const lines of batches) {
    for (const line of lines) ends.push(...fieldsOf(line));
    if (ends.length <= 2 * limits.tileLinks) continue;
    const limit = counted(limits.tileLinks, "link");
    throw new Failure(`The clusters that cross tiles are over the limit of ${limit}. Run it on one region at a time.`);
  }
  const { codes, first } = factorize(ends);
  const names = Array.from(first, (end) => ends[end]);
  const parents = first.map((_, label) => label);
  function rootOf(label: number): number {
    for (; parents[label] !== label; label = parents[label]) parents[label] = parents[parents[label]];
    return label;
  }
  for (let end = 0; end < ends.length; end += 2) parents[rootOf(codes[end])] = rootOf(codes[end + 1]);
  const leastOfRoot = Array.from<string | undefined>({ length: names.length });
  yield Array.from(orderOfIds(names, plan.ids), (label) => {
    return names[label] + SEPARATOR + (leastOfRoot[rootOf(label)] ??= names[label]);
  });
}
