// One reading decides which rows stay, and a second one copies them.

import type { Options } from "../arguments/options";
import { KeyCollector, openKeys } from "../collect/keys";
import { openPoints, OptionalPointCollector, readPoints, type Points } from "../collect/points";
import { RepeatFinder } from "../collect/repeats";
import { scan, type Collector, type Rows } from "../collect/scan";
import { counted } from "../failure";
import { cluster, factorize, group } from "../library";
import { ambiguousHeader } from "../read/header-signs";
import type { Opened } from "../read/open";
import type { Row, Sheet } from "../read/sheet";
import { say, showProgress } from "../terminal";
import { formatOf } from "../write";
import { wholeRows } from "../write/whole";
import { geometryOf, NO_GEOMETRY, reread, type Geometry, type Result } from "./results";

interface Choice {
  readonly input: Opened;
  readonly rows: Rows;
  /** It is asked once about each valid row, in order. */
  readonly isKept: (index: number, cells: Row) => boolean;
  readonly geometry: Geometry;
}

type TwoPassOptions = Options & { readonly isReadTwice: true };

export async function dedupe(options: Options): Promise<Result> {
  const choose = options.radius ? chooseLeaders : options.by ? chooseByKeys : chooseWholeRows;
  const { input, rows, isKept, geometry } = await choose({ ...options, isReadTwice: true, verbatim: true });
  const { toRow, ...layout } = wholeRows(rows.sheet, geometry.columns);
  let kept = 0;
  const batches = reread(input, rows, (cells, index) => {
    if (index === undefined || !isKept(index, cells)) return undefined;
    kept++;
    return toRow(cells, geometry.cellsAt(index));
  });
  const report = () => say(`Kept ${counted(kept, "row")}, and dropped ${counted(rows.count - kept, "duplicate")}.`);
  return { ...layout, batches, report };
}

async function chooseWholeRows(options: TwoPassOptions): Promise<Choice> {
  const input = await openKeys(options);
  const finder = new RepeatFinder(input.sheet);
  const read = await scanWithGeometry(input.sheet, [finder, headerGuard(input.sheet)], options);
  showProgress("Comparing");
  return { input, ...read, isKept: finder.finish(options.seed) };
}

/** Reads the rows and, if the result needs them for its features, their coordinates. */
async function scanWithGeometry(
  sheet: Sheet,
  collectors: Collector[],
  options: Options,
): Promise<Pick<Choice, "rows" | "geometry">> {
  const points = needsGeometry(sheet, options) ? OptionalPointCollector.of(sheet, options) : undefined;
  const rows = await scan(sheet, points ? [...collectors, points] : collectors, options.skipInvalid);
  return { rows, geometry: points ? geometryOf(points.finish(rows), options) : NO_GEOMETRY };
}

/** A whole feature brings its own geometry, and a table without rows has none to find. */
function needsGeometry(sheet: Sheet, options: Options): boolean {
  return formatOf(options) === "GeoJSON" && sheet.format !== "GeoJSON" && sheet.sample.length > 0;
}

/** In a bare list, the first line may be a value. That matters only if it comes again. */
function headerGuard({ names, doubtfulHeader }: Sheet): Collector {
  return {
    add([cell]) {
      if (doubtfulHeader && names.length === 1 && String(cell).trim() === names[0])
        throw ambiguousHeader(doubtfulHeader);
    },
  };
}

async function chooseByKeys(options: TwoPassOptions): Promise<Choice> {
  const input = await openKeys(options);
  const collector = new KeyCollector(input.sheet, options.by!);
  const read = await scanWithGeometry(input.sheet, [collector], options);
  const { keys } = collector.finish();
  showProgress("Comparing");
  const { codes, first } = factorize(keys, { seed: options.seed });
  return { input, ...read, isKept: (index) => first[codes[index]] === index };
}

async function chooseLeaders(options: TwoPassOptions): Promise<Choice> {
  const input = await openPoints(options);
  const collectors = options.by ? [new KeyCollector(input.sheet, options.by)] : [];
  const points = await readPoints(input, ...collectors);
  const keys = collectors[0]?.finish().keys;
  showProgress("Searching");
  const radius = options.radius!.value;
  const isLeader = new Uint8Array(points.count);
  if (keys) {
    const { order, offsets, count } = group(keys, { seed: options.seed });
    for (let key = 0; key < count; key++) {
      const members = order.subarray(offsets[key], offsets[key + 1]);
      for (const leader of leadersOf(gather(points, members), points, radius)) isLeader[members[leader]] = 1;
    }
  } else {
    for (const leader of leadersOf(points.coordinates, points, radius)) isLeader[leader] = 1;
  }
  const geometry = needsGeometry(input.sheet, options) ? geometryOf(points, options) : NO_GEOMETRY;
  return { input, rows: points, isKept: (index) => isLeader[index] === 1, geometry };
}

/** The points that have no earlier leader within the radius. */
function leadersOf(coordinates: Float64Array, { options }: Points, radius: number): Iterable<number> {
  if (coordinates.length === options.dimensions) return [0];
  return cluster(coordinates, radius, { ...options, link: "leader" }).first;
}

function gather({ coordinates, options: { dimensions } }: Points, members: Uint32Array): Float64Array {
  const gathered = new Float64Array(members.length * dimensions);
  for (let at = 0; at < members.length; at++) {
    for (let axis = 0; axis < dimensions; axis++) {
      gathered[at * dimensions + axis] = coordinates[members[at] * dimensions + axis];
    }
  }
  return gathered;
}
