// The two ends of a result whose rows are pairs: i in FILE, and j in OTHER or in FILE again.

import type { Options } from "../arguments/options";
import { checkCopies, CopyCollector, type Copies } from "../collect/copies";
import { openPoints, readPoints, type PointInput, type Points } from "../collect/points";
import { counted, Failure, quote } from "../failure";
import type { Row } from "../read/sheet";
import { say, withNotesAbout } from "../terminal";
import { inBatches } from "../write";
import type { Column, Table } from "../write/table";
import { geometryOf, integers, systemsOf, type Geometry } from "./results";

/** The points of one file, with what a result copies from it. */
export interface Side extends Points {
  readonly copies?: Copies;
  readonly geometry: Geometry;
}

/** Two points by their indices, and their distance. A point may have no partner. */
export type Pair = readonly [i: number, j: number, distance: number] | readonly [i: number];

const READING_FLAG = /--(columns|decimal|delimiter|encoding|header|sheet)\b/g;

/** Reads FILE and any OTHER. With one file, both sides are the same object. */
export async function readSides(options: Options): Promise<[Side, Side]> {
  const { other, with: wanted } = options;
  const files = other ? [options, { ...options, ...other }] : [options];
  const about = <Result>(at: number, work: () => Promise<Result>) =>
    other ? aboutFile(files[at].file, at > 0, work) : work();

  // Both are opened before either is read, so that a mismatch is found at once.
  const inputs: PointInput[] = [];
  for (const [at, file] of files.entries()) {
    inputs.push(await about(at, () => openPoints({ ...file, verbatim: wanted !== undefined })));
  }
  if (other) checkSameSpace(inputs[0], inputs[1]);
  const sheets = inputs.map(({ sheet }) => sheet);
  if (wanted) checkCopies(sheets, wanted, false);
  const sides: Side[] = [];
  for (const [at, input] of inputs.entries()) sides.push(await about(at, () => readSide(input)));
  if (wanted) checkCopies(sheets, wanted, true);
  warnOfMixedSystems(sides.flatMap((side, at) => systemsOf(side, inputs[at].options)));
  return [sides[0], sides.at(-1)!];
}

/** The table of some pairs. */
export function tableOfPairs([from, to]: [Side, Side], pairs: Iterable<Pair>): Table {
  const extras = (side: Side, suffix: string) =>
    [...(side.copies?.columns ?? []), ...side.geometry.columns].map((column) => ({
      ...column,
      name: column.name + suffix,
    }));
  const [ofFrom, ofTo] = [extras(from, "_i"), extras(to, "_j")];
  const columns: Column[] = [integers("i"), integers("j"), { name: "distance", holds: "floats" }, ...ofFrom, ...ofTo];

  function* rows(): Generator<Row> {
    for (const [i, j, distance = null] of pairs) {
      const row = [from.rowOf(i), j === undefined ? null : to.rowOf(j), distance];
      if (columns.length === row.length) yield row;
      else yield [...row, ...extraCells(from, i), ...(j === undefined ? ofTo.map(() => null) : extraCells(to, j))];
    }
  }
  return { columns, batches: inBatches(rows()) };
}

function extraCells({ copies, geometry }: Side, point: number): Row {
  return [...(copies?.cellsAt(point) ?? []), ...geometry.cellsAt(point)];
}

async function readSide(input: PointInput): Promise<Side> {
  const { sheet, options } = input;
  const collectors = options.with ? [new CopyCollector(sheet, options.with)] : [];
  const points = await readPoints(input, ...collectors);
  return { ...points, copies: collectors[0]?.finish(points), geometry: geometryOf(points, options) };
}

/** Names the file in the notes and the failure of some work. Advice about OTHER gets its own flags. */
async function aboutFile<Result>(file: string, isOther: boolean, work: () => Promise<Result>): Promise<Result> {
  const name = file === "-" ? "standard input" : file;
  try {
    return await withNotesAbout(name, work);
  } catch (error) {
    if (error instanceof Failure) {
      error.message = `${name}: ${isOther ? error.message.replace(READING_FLAG, "--other-$1") : error.message}`;
    }
    throw error;
  }
}

/** It is no error, since one system may have several names. */
function warnOfMixedSystems(systems: readonly string[]): void {
  const [one, other] = [...new Set(systems)].map((name) => quote(name));
  if (other) say(`Warning: some points are in ${one} and some in ${other}. They are measured with no projection.`);
}

function checkSameSpace(one: PointInput, other: PointInput): void {
  const describe = ({ axes }: PointInput) =>
    axes.metric === "haversine" ? "is on the globe" : `has ${counted(axes.sources.length, "plain coordinate")}`;
  if (one.isBare || other.isBare || describe(one) === describe(other)) return;
  const isOneGlobe = [one, other].some(({ axes }) => axes.metric === "haversine");
  const advice = isOneGlobe ? "If both hold degrees, pass --metric haversine, or else name" : "Name";
  throw new Failure(
    `FILE ${describe(one)}, but OTHER ${describe(other)}. ${advice} the coordinates with --columns and --other-columns.`,
  );
}
