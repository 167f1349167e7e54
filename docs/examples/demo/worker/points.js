// Reads the points out of a table, and accounts for every row that has none.
import { isMarkedAngle, parseAngle } from "../../../../src/cli/angles";
import { quote } from "../../../../src/cli/failure";
import { parseNumber, parsePlain } from "../../../../src/cli/numbers";

/** Some files count longitudes eastward from 0 to 360. */
export const MAX_DEGREES = { longitude: 360, latitude: 90 };
const LISTED_FAULTS = 100;

/** The number in a cell, or NaN. On the globe, `angle` says which one it should be, and it may be 74°00'22"W. */
function valueOf(cell, mark, angle) {
  if (typeof cell !== "string") return typeof cell === "number" ? cell : NaN;
  const plain = parsePlain(cell, mark);
  if (!Number.isNaN(plain)) return plain;
  if (!angle || !isMarkedAngle(cell)) return parseNumber(cell, mark);
  const { degrees, axis = angle } = parseAngle(cell);
  return axis === angle ? degrees : NaN;
}

function describeFault(name, cell, value, angle) {
  const text = typeof cell === "object" && cell !== null ? JSON.stringify(cell) : String(cell ?? "");
  if (text.trim() === "") return `${quote(name)} is empty`;
  const fault = Number.isFinite(value) ? `is beyond ±${MAX_DEGREES[angle]}°` : `is not a ${angle ?? "number"}`;
  return `${quote(text)} in ${quote(name)} ${fault}`;
}

/** `rowOf` gives each point's row, and `pointOf` each row's point or -1. `faults` explains the first rows skipped. */
export function readPoints(table, { x, y, metric, mark }) {
  const columns = [x, y];
  const angles = metric === "haversine" ? Object.keys(MAX_DEGREES) : [];
  const coordinates = new Float64Array(2 * table.rows);
  const rowOf = new Uint32Array(table.rows);
  const pointOf = new Int32Array(table.rows).fill(-1);
  const faults = [];
  let count = 0;

  /** Stores one coordinate of the next point, or gives the reason why it cannot. */
  function store(row, axis) {
    const cell = table.cell(row, columns[axis]);
    const value = valueOf(cell, mark, angles[axis]);
    coordinates[2 * count + axis] = value;
    if (Math.abs(value) <= (angles[axis] ? MAX_DEGREES[angles[axis]] : Number.MAX_VALUE)) return undefined;
    return describeFault(table.names[columns[axis]], cell, value, angles[axis]);
  }

  for (let row = 0; row < table.rows; row++) {
    const fault = table.faultOf(row) ?? store(row, 0) ?? store(row, 1);
    if (!fault) {
      pointOf[row] = count;
      rowOf[count++] = row;
    } else if (faults.length < LISTED_FAULTS) {
      faults.push(`${table.locate(row)}: ${fault}`);
    }
  }
  return { coordinates: coordinates.subarray(0, 2 * count), count, rowOf, pointOf, faults };
}
