// Chooses where the coordinates are in a row, and the metric.

import type { Options } from "../arguments/options";
import { findColumns, labelColumn, labelColumns, matchColumns } from "../columns";
import { Failure } from "../failure";
import type { Metric } from "../library";
import { isNumber } from "../numbers";
import { isJson, type GeometryColumn, type Sheet } from "../read/sheet";
import { filledCells, mostly } from "../read/sample";
import { axisOfAngles, findAngleColumns, letteredAxis, namesOfDegrees, type AngleColumns } from "./angle-columns";
import { fitsGlobe, parseAngle, type GlobeAxis } from "../angles";
import { columnsOf, ranksAs, type Axis } from "./axis-names";
import { asPositionColumn, parsePosition, type PositionColumn } from "./positions";
import { countDataColumns, suggestByValues } from "./unnamed-axes";

/** Where one coordinate is in a row. */
export interface Source extends AngleColumns {
  readonly column: number;
  /** Which number of the cell it is, if the cell holds a whole position. */
  readonly part?: number;
}

/** Where the points are in a table, and how to measure them. On the globe, longitude comes first. */
export interface Axes {
  readonly sources: readonly Source[];
  readonly metric: Metric;
  /** A z column that is left out because the first rows have nothing in it. */
  readonly emptyColumn?: number;
  /** Whether a position must have no more numbers than there are sources. */
  readonly isWholePosition?: boolean;
  /** Whether the columns were taken only because they hold numbers. */
  readonly isGuess?: boolean;
}

/** A JSON list with such a name is likely to be in degrees, but in either order. */
const GEOGRAPHIC_NAME = /(^|[^a-z])(geo|gps|loc$|location)/i;

/** The axes that the options give, or else those that the table suggests. */
export function chooseAxes(sheet: Sheet, { columns: wanted, metric }: Options): Axes {
  const axes = wanted ? findWanted(sheet, wanted, metric) : suggest(sheet, metric);
  refuseDataAsHeader(sheet, axes);
  // Plain columns of x and y beside a geometry are taken to share its system.
  const geometry = geometryAt(sheet, axes.sources[0].column);
  if (geometry || axes.metric === "haversine") sheet.useSystem?.(geometry?.system);
  return axes;
}

/** The geometry that a column is, or is a field of. */
function geometryAt({ geometries }: Sheet, at: number): GeometryColumn | undefined {
  return geometries?.find(({ column, axes }) => column === at || axes.includes(at));
}

/** Takes the coordinates from a declared geometry column, if it holds points. */
function fromGeometry(sheet: Sheet, geometry: GeometryColumn, metric: Metric | undefined, isGiven: boolean) {
  const { column, axes, system } = geometry;
  if (axes.length < 2) {
    const positions = asPositionColumn(sheet, column);
    return positions && fromPositions(sheet, positions, metric, isGiven);
  }
  const points = sheet.sample.filter((row) => row[column]);
  const mayBeDegrees = mostly(points, (row) => fitsGlobe(Number(row[axes[0]]), Number(row[axes[1]])));
  if (!metric && system.isGeographic === undefined && mayBeDegrees) throw mayBeInDegrees(sheet, column);
  const isGlobe = metric ? metric === "haversine" : system.isGeographic;
  const sources = axes.slice(0, isGlobe ? 2 : 3).map((axis) => ({ column: axis }));
  return withMetric(sheet, sources, metric, isGiven);
}

/** Whether the coordinate is one whole cell, and neither a part of a cell nor joined from several. */
export function isWholeCell({ part, minutes, hemisphere }: Source): boolean {
  return (part ?? minutes ?? hemisphere) === undefined;
}

/** The sources as a note names them. */
export function labelSources(names: readonly string[], sources: readonly Source[]): string {
  const columns = sources.map(({ column }) => column);
  if (sources.every(isWholeCell)) return labelColumns(names, columns);
  const labels = sources.map(({ column, part, minutes, seconds, hemisphere }) => {
    const joined = [column, minutes, seconds, hemisphere].filter((other) => other !== undefined);
    return joined.map((at) => labelColumn(names, at)).join(" + ") + (part === undefined ? "" : ` number ${part + 1}`);
  });
  return labels.join(", ");
}

function findWanted(sheet: Sheet, wanted: readonly string[], metric: Metric | undefined): Axes {
  const parts = wanted.map((name) => findPart(sheet, name));
  const plainNames = wanted.filter((_, at) => !parts[at]);
  const columns = findColumns(sheet.names, plainNames, "--columns");
  const geometry = wanted.length === 1 && sheet.geometries?.find(({ column }) => column === columns[0]);
  const declared = geometry && fromGeometry(sheet, geometry, metric, true);
  if (declared) return declared;
  const positions = wanted.length === 1 && columns.length === 1 && asPositionColumn(sheet, columns[0]);
  if (positions) return fromPositions(sheet, positions, metric, true);
  const sources = parts.map((part) => part ?? { column: columns.shift()! });
  if (new Set(sources.map(({ column, part }) => `${column}.${part}`)).size < sources.length) {
    throw new Failure("--columns names one column twice.");
  }
  return withMetric(sheet, sources, metric, true);
}

/**
 * Reads "location.2" as the second number in each cell of "location", unless a text table has a column of that name.
 */
function findPart(sheet: Sheet, wanted: string): Source | undefined {
  const [, name, number] = /^(.+)\.([123])$/.exec(wanted) ?? [];
  if (!name || (!isJson(sheet) && matchColumns(sheet.names, wanted).length > 0)) return undefined;
  const [column, rival] = matchColumns(sheet.names, name);
  const positions = column !== undefined && rival === undefined && asPositionColumn(sheet, column);
  return positions && Number(number) <= positions.dimensions ? { column, part: Number(number) - 1 } : undefined;
}

function suggest(sheet: Sheet, metric: Metric | undefined): Axes {
  const from = (columns: number[]) => {
    const sources = columns.map((column) => ({ column }));
    return withMetric(sheet, sources, metric, false);
  };
  if (sheet.format === "GeoJSON") return from([0, 1]);
  const named = suggestByNames(sheet, metric);
  if (named) {
    const [x, y, z] = named;
    const isFlat = z !== undefined && sheet.sample.length > 0 && filledCells(sheet, z).length === 0;
    return isFlat ? { ...from([x, y]), emptyColumn: z } : from(named);
  }
  const [primary] = sheet.geometries ?? [];
  const declared = primary && fromGeometry(sheet, primary, metric, false);
  if (declared) return declared;
  if (primary && sheet.typeOf!(primary.column)[0].isPrimary && sheet.geometries!.length > 1) {
    throw new Failure(
      `The primary geometry, column ${labelColumn(sheet.names, primary.column)}, holds no points. Pass --columns.`,
    );
  }
  const found = suggestByValues(sheet);
  if (!Array.isArray(found)) return fromPositions(sheet, found, metric, false);
  const axes = from(found);
  return { ...axes, isGuess: axes.metric !== "haversine" && found.length < countDataColumns(sheet) };
}

function suggestByNames(sheet: Sheet, metric: Metric | undefined): number[] | undefined {
  const names = namesOfDegrees(sheet).map((name, column) => (geometryAt(sheet, column) ? "" : name));
  const globe: Axis[] = ["longitude", "latitude"];
  const plane: Axis[] = metric === "haversine" ? ["x", "y"] : ["x", "y", "z"];
  for (const axes of metric && metric !== "haversine" ? [plane, globe] : [globe, plane]) {
    const found = axes.map((axis) => columnsOf(names, axis));
    if (found[0].length === 0 || found[1].length === 0 || found[0][0] === found[1][0]) continue;
    const rivals = found.findIndex((columns) => columns.length > 1);
    if (rivals < 0) return found.flat();
    throw new Failure(
      `Columns ${labelColumns(sheet.names, found[rivals])} may each be ${axes[rivals]}. Pass --columns.`,
    );
  }
  return undefined;
}

/** Takes the coordinates from one column. Numbers that may be degrees need something that gives their order. */
function fromPositions(sheet: Sheet, positions: PositionColumn, metric: Metric | undefined, isGiven: boolean): Axes {
  const { column, notation, dimensions, first, mayBeDegrees } = positions;
  const name = sheet.names[column] || String(column + 1);
  const label = labelColumn(sheet.names, column);
  const isInDoubt = !first && !metric && mayBeDegrees;
  if (isInDoubt && notation === "WKT") throw mayBeInDegrees(sheet, column);
  const lacksOrder =
    notation === "text"
      ? isInDoubt || (!first && metric === "haversine")
      : isInDoubt && dimensions === 2 && GEOGRAPHIC_NAME.test(name);
  if (lacksOrder) {
    throw new Failure(
      `Column ${label} may hold degrees, in either order. Pass --metric haversine with --columns ${name}.2,${name}.1 if latitude comes first, or with --columns ${name}.1,${name}.2 if longitude does. For a plane, pass --metric euclidean.`,
    );
  }
  const isGlobe = metric ? metric === "haversine" : first !== undefined;
  const sources = Array.from({ length: isGlobe ? 2 : dimensions }, (_, part) => ({ column, part }));
  return { ...withMetric(sheet, sources, metric, isGiven), isWholePosition: !isGlobe };
}

function mayBeInDegrees({ names }: Sheet, column: number): Failure {
  return new Failure(
    `The points in column ${labelColumn(names, column)} may be in degrees. Pass --metric haversine if they are, or else --metric euclidean.`,
  );
}

/** Chooses the metric. On the globe, also orders the two angles and finds their minutes, seconds and hemispheres. */
function withMetric(sheet: Sheet, sources: Source[], metric: Metric | undefined, isGiven: boolean): Axes {
  const angles = anglesOf(sheet, sources);
  const [longitude, latitude] = [angles.indexOf("longitude"), angles.indexOf("latitude")];
  const hasBothAngles = longitude >= 0 && latitude >= 0;
  const isGlobe = metric ? metric === "haversine" : hasBothAngles;
  if (!isGlobe && !(hasBothAngles && sources.length === 2)) return { sources, metric: metric ?? "euclidean" };
  if (sources.length !== 2) {
    throw new Failure(
      `Haversine takes a longitude and a latitude, not columns ${labelSources(sheet.names, sources)}. Pass two to --columns, or another --metric.`,
    );
  }
  const ordered = latitude === 0 || longitude === 1 ? [sources[1], sources[0]] : sources;
  const columns = ordered.map(({ column }) => column);
  const inRadians = columns.find((column) => /(^|[^a-z])rad(ians?)?($|[^a-z])/i.test(sheet.names[column]));
  if (isGlobe && inRadians !== undefined) {
    throw new Failure(`Column ${labelColumn(sheet.names, inRadians)} is in radians. Give --columns degrees.`);
  }
  const completions = ordered[0].part === undefined ? findAngleColumns(sheet, columns, isGiven) : [];
  return { sources: ordered.map((source, at) => ({ ...source, ...completions[at] })), metric: metric ?? "haversine" };
}

/** The angle that each source is, by its name, by its values, or by the hemispheres in the columns beside it. */
function anglesOf(sheet: Sheet, sources: readonly Source[]): (GlobeAxis | undefined)[] {
  const names = namesOfDegrees(sheet);
  const [longitudes, latitudes] = [ranksAs(names, "longitude"), ranksAs(names, "latitude")];
  const own = sources.map(({ column, part }) => {
    if (part !== undefined) {
      const first = asPositionColumn(sheet, column)?.first;
      return first && ([first, first === "latitude" ? "longitude" : "latitude"] as const)[part];
    }
    const geometry = geometryAt(sheet, column);
    if (geometry?.system.isGeographic) return (["longitude", "latitude"] as const)[geometry.axes.indexOf(column)];
    if (longitudes[column] !== latitudes[column])
      return longitudes[column] > latitudes[column] ? "longitude" : "latitude";
    return sources.length === 2 ? axisOfAngles(sheet, column) : undefined;
  });
  if (own.some(Boolean) || sources.length !== 2) return own;
  const beside = [1, -1].map((side) => sources.map(({ column }) => letteredAxis(sheet, column + side)));
  return beside.find((axes) => axes.includes("longitude") && axes.includes("latitude")) ?? own;
}

/** Refuses a header that is really data, which happens when a table has angles or positions and no plain numbers. */
function refuseDataAsHeader({ names }: Sheet, { sources }: Axes): void {
  const isData = ({ column, part }: Source) =>
    part === undefined ? /^\d/.test(names[column]) && parseAngle(names[column])?.axis : parsePosition(names[column]);
  if (!sources.every((source) => isData(source) && !isNumber(names[source.column]))) return;
  throw new Failure(
    `The header of column ${labelColumn(names, sources[0].column)} looks like data. Pass --header none.`,
  );
}
