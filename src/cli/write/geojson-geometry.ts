// The geometry that GeoJSON gets from the coordinates in a row: a point from one set of them, and a line from two.

import { quote } from "../failure";
import type { Row } from "../read/sheet";
import { say } from "../terminal";
import type { RowSpeller } from "./json";
import { isComputed, type Column, type ComputedColumn, type Table } from "./table";

/** A coordinate, with what is known of its space. */
export interface AxisColumn extends ComputedColumn {
  readonly axis: number;
  readonly isOnGlobe?: boolean;
  /** The reference systems that the input names for it, but for WGS 84. */
  readonly systems?: readonly string[];
}

type Position = readonly number[];

/** Spells the geometry of a row, which is null if it has no coordinates. */
export function geometrySpeller({ columns }: Table): RowSpeller {
  const places: number[][] = [];
  columns.forEach((column, at) => {
    if (!isAxis(column)) return;
    if (column.axis === 0) places.push([]);
    places.at(-1)![column.axis] = at;
  });
  if (places.length === 0) say("The result has no coordinates, so each feature's geometry is null.");
  const isOnGlobe = columns.some((column) => isAxis(column) && column.isOnGlobe);
  return (row: Row) => {
    const positions = places.map((place) => place.map((at) => row[at] as number));
    const [from, to] = positions.filter((position) => position.every(Number.isFinite));
    if (!from) return "null";
    if (!to) return spell("Point", from);
    const lines = isOnGlobe ? shortWayRound(from, to) : [[from, to]];
    return lines.length === 1 ? spell("LineString", lines[0]) : spell("MultiLineString", lines);
  };
}

/** The "crs" member for the coordinates. Where it cannot name their system, there is a warning instead. */
export function crsMember({ columns }: Table): { crs?: unknown } {
  const systems = [...new Set(columns.filter(isAxis).flatMap((column) => column.systems ?? []))];
  if (systems.length === 1 && /^\w+:\w+$/.test(systems[0])) {
    return { crs: { type: "name", properties: { name: `urn:ogc:def:crs:${systems[0].replace(":", "::")}` } } };
  }
  if (systems.length > 0) warnOfLostCrs(systems);
  return {};
}

export function warnOfLostCrs(systems: readonly string[]): void {
  const names = systems.map((name) => quote(name)).join(" and ");
  say(`Warning: the coordinates are in ${names}, which the result cannot say. Its readers will take them for WGS 84.`);
}

function isAxis(column: Column): column is AxisColumn {
  return isComputed(column) && column.axis !== undefined;
}

function spell(type: string, coordinates: unknown): string {
  return JSON.stringify({ type, coordinates });
}

/** The line between two places. A map draws it straight, so one that crosses the antimeridian is cut there. */
function shortWayRound(from: Position, to: Position): Position[][] {
  if (Math.abs(to[0] - from[0]) <= 180) return [[from, to]];
  // Longitudes may run from 0 to 360.
  const [start, end] = [from, to].map(([x, y]) => [x > 180 ? x - 360 : x, y]);
  if (Math.abs(end[0] - start[0]) <= 180) return [[start, end]];
  const edge = 180 * Math.sign(start[0]);
  if (start[0] === edge) return [[[-edge, start[1]], end]];
  if (end[0] === -edge) return [[start, [edge, end[1]]]];
  const [before, after] = [edge - start[0], end[0] + edge];
  const latitude = start[1] + ((end[1] - start[1]) * before) / (before + after);
  return [
    [start, [edge, latitude]],
    [[-edge, latitude], end],
  ];
}
