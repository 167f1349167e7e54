// Parts of a result that several commands share.

import type { Options } from "../arguments/options";
import type { Points } from "../collect/points";
import type { Rows } from "../collect/scan";
import { chooseAxes } from "../coordinates/axes";
import { toText } from "../cells";
import { crsCalled } from "../read/json/geo";
import type { Opened } from "../read/open";
import type { Row } from "../read/sheet";
import { filledCells } from "../read/sample";
import { formatOf } from "../write";
import type { AxisColumn } from "../write/geojson-geometry";
import type { ComputedColumn, Table } from "../write/table";

/** What a command gives. Its rows are made as they are written. */
export interface Result extends Table {
  /** Writes the notes, such as counts, that are known only after the last row is written. */
  readonly report?: () => void;
}

/** The columns that place a row on a map. */
export interface Geometry {
  readonly columns: readonly ComputedColumn[];
  readonly cellsAt: (point: number | undefined) => Row;
}

/** For a result that has no place for coordinates. */
export const NO_GEOMETRY: Geometry = { columns: [], cellsAt: () => [] };

const AXIS_NAMES = ["x", "y", "z"];

/** The SRID 0 stands for an unknown system. */
const EWKT_SRID = /^\s*SRID=([1-9]\d*);/i;

export function integers(name: string): ComputedColumn {
  return { name, holds: "integers" };
}

/** The coordinates, if the result goes to GeoJSON and they fit in it. */
export function geometryOf(points: Points, options: Options): Geometry {
  const { coordinates } = points;
  const { dimensions, metric } = points.options;
  if (formatOf(options) !== "GeoJSON" || (dimensions !== 2 && dimensions !== 3)) return NO_GEOMETRY;
  const space = { isOnGlobe: metric === "haversine", systems: systemsOf(points, options) };
  const columns = AXIS_NAMES.slice(0, dimensions).map((name, axis): AxisColumn => ({
    name,
    holds: "floats",
    axis,
    ...space,
  }));
  const cellsAt = (point: number | undefined) =>
    columns.map(({ axis }) => (point === undefined ? null : coordinates[point * dimensions + axis]));
  return { columns, cellsAt };
}

/** The reference systems that the input names for the points: in its first cells of EWKT, or for all of it. */
export function systemsOf({ sheet, count, options: { metric } }: Points, options: Options): string[] {
  if (count === 0) return [];
  const [{ column }] = chooseAxes(sheet, options).sources;
  // The sheet's system is that of its geometry. It does not hold for properties, or for degrees in other columns.
  const crs = (sheet.format === "GeoJSON" ? column < 2 : metric !== "haversine") ? sheet.crs?.() : undefined;
  const srids = filledCells(sheet, column).flatMap((cell) => EWKT_SRID.exec(toText(cell))?.[1] ?? []);
  const names = srids.length > 0 ? srids.map((srid) => crsCalled(`EPSG:${srid}`)) : [crs];
  return [...new Set(names)].filter((name) => name !== undefined);
}

/**
 * Reads the input again, and gives the rows that `convert` makes of it. `index` is a row's place among the valid
 * `rows`, and is absent for one that was skipped.
 */
export async function* reread(
  { readAgain }: Opened,
  { count, rowOf }: Rows,
  convert: (cells: Row, index: number | undefined, row: number) => Row | undefined,
): AsyncGenerator<Row[]> {
  let [row, next] = [0, 0];
  for await (const batch of readAgain()) {
    const results: Row[] = [];
    for (const cells of batch.rows) {
      const isValid = next < count && rowOf(next) === row;
      const result = convert(cells, isValid ? next++ : undefined, row++);
      if (result) results.push(result);
    }
    if (results.length > 0) yield results;
  }
}
