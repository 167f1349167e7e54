// Reads the coordinates of every row into one array, and says what is wrong with a row that holds no point.

import type { Options } from "../arguments/options";
import { hasNames, labelColumn, matchColumns } from "../columns";
import { completeAngle, spellAngle } from "../coordinates/angle-columns";
import { fitsGlobe, parseAngle } from "../angles";
import { chooseAxes, labelSources, type Axes } from "../coordinates/axes";
import { hasAxisNames } from "../coordinates/axis-names";
import { parsePosition } from "../coordinates/positions";
import { counted, Failure, quote } from "../failure";
import type { Metric } from "../library";
import { numberOf, Shape, toText } from "../cells";
import { openInput, type Opened } from "../read/open";
import { isBinary, isTyped, type ReadOptions, type Row, type Sheet } from "../read/sheet";
import { isMissing } from "../read/sample";
import { NumberList, RunList } from "../store/number-list";
import { say } from "../terminal";
import { DecimalReader } from "./decimals";
import { locateCell, scan, type Collector, type Fault, type Rows } from "./scan";

/** An input whose coordinates have been found, but not yet read. */
export interface PointInput extends Opened {
  readonly axes: Axes;
  /** Whether it has neither rows nor names, so that its axes are made up. */
  readonly isBare: boolean;
  readonly options: Options;
}

/** The points of the input, ready for the library. */
export interface Points extends Rows {
  readonly coordinates: Float64Array;
  readonly options: { dimensions: number; metric: Metric; box?: number | number[]; seed?: bigint };
  /** A binary format has no lines. */
  readonly lineOf: (point: number) => number | undefined;
}

/** A row this near the top that holds no point may be a title or a header. */
const EARLY_ROWS = 5;

/** A radius this many times the extent of the points is likely to be in another unit. */
const OVERSIZED_RADIUS = 10;

/** Opens the input, and says which columns and metric it chose. */
export async function openPoints(given: Options & Pick<ReadOptions, "isReadTwice">): Promise<PointInput> {
  const { columns: wanted, hasSharedColumns } = given;
  const isHeader = (cells: readonly string[]) =>
    (wanted !== undefined && hasNames(cells, wanted)) || ((!wanted || !!hasSharedColumns) && hasAxisNames(cells));
  const opened = await openInput({ ...given, wants: "points" }, isHeader);
  const { sheet } = opened;
  const options = hasSharedColumns && !hasAnyOf(sheet, wanted ?? []) ? { ...given, columns: undefined } : given;
  const isBare = sheet.sample.length === 0 && !sheet.names.some(Boolean);
  const axes: Axes = isBare
    ? { sources: [{ column: 0 }, { column: 1 }], metric: "euclidean" }
    : chooseAxes(sheet, options);
  reportAxes(sheet, axes);
  if (!isBare) checkSpace(axes, options);
  return { ...opened, axes, isBare, options: isBare ? { ...options, box: undefined } : options };
}

/** Reads the points. The other collectors get each row that holds one. */
export async function readPoints({ sheet, axes, options }: PointInput, ...others: Collector[]): Promise<Points> {
  const collector = new PointCollector(sheet, axes, options);
  const points = collector.finish(await scan(sheet, [collector, ...others], options.skipInvalid));
  warnOfDegrees(points, options);
  return points;
}

/** Warns if places may have been taken for points on a plane. */
export function warnOfDegrees(points: Pick<Points, "coordinates" | "options">, options: Options): void {
  const {
    coordinates,
    options: { dimensions, metric },
  } = points;
  if (
    !options.metric &&
    metric !== "haversine" &&
    looksLikeDegrees(coordinates, dimensions, options.radius?.value ?? 0)
  ) {
    say(
      "Warning: the coordinates may be degrees, but distances and --radius are in their own unit, not in metres. For places, pass --metric haversine with the longitude first. --metric euclidean ends this warning.",
    );
  }
}

/** Whether the sheet has one of the columns, or the column of a part such as "at.1". */
function hasAnyOf({ names }: Sheet, wanted: readonly string[]): boolean {
  const stems = wanted.map((name) => name.replace(/\.[123]$/, ""));
  return [...wanted, ...stems].some((name) => matchColumns(names, name).length > 0);
}

/** Refuses a unit or a box that does not suit the coordinates. */
export function checkSpace({ metric, sources }: Axes, { radius, box }: Options): void {
  if (radius?.unit && metric !== "haversine") {
    throw new Failure(
      `--radius is in ${radius.unit}, but the points are not on the globe. Give it in the unit of the coordinates, as a bare number, or pass --metric haversine for degrees.`,
    );
  }
  if (box !== undefined && metric === "haversine") {
    throw new Failure("The points are on the globe, which wraps by itself. Leave out --box, or pass another --metric.");
  }
  if (Array.isArray(box) && box.length !== sources.length) {
    throw new Failure(`--box has ${box.length} lengths, but the points have ${counted(sources.length, "coordinate")}.`);
  }
}

export function reportAxes({ names }: Sheet, { sources, metric, emptyColumn, isGuess }: Axes): void {
  const unit = metric === "haversine" ? " (longitude, latitude; distances in metres)" : "";
  say(`Using columns ${labelSources(names, sources)} and the metric ${metric}${unit}.`);
  if (emptyColumn !== undefined) say(`Column ${labelColumn(names, emptyColumn)} is empty, and is left out.`);
  if (isGuess) say("No name marks these columns as coordinates. If they are not, pass --columns.");
}

/**
 * Whether the points fit on the globe, and either have the many decimals of places or lie so close together that the
 * radius must be meant in another unit. Points in the unit square are hardly ever places.
 */
function looksLikeDegrees(coordinates: Float64Array, dimensions: number, radius: number): boolean {
  if (dimensions !== 2 && dimensions !== 3) return false;
  let [largest, extent, hasDecimals] = [0, 0, false];
  for (let at = 0; at < coordinates.length; at += dimensions) {
    const [x, y] = [coordinates[at], coordinates[at + 1]];
    if (!fitsGlobe(x, y)) return false;
    largest = Math.max(largest, Math.abs(x), Math.abs(y));
    extent = Math.max(extent, Math.abs(x - coordinates[0]), Math.abs(y - coordinates[1]));
    hasDecimals ||= Math.round(x * 100) / 100 !== x || Math.round(y * 100) / 100 !== y;
  }
  return largest > 1 && (hasDecimals || radius > OVERSIZED_RADIUS * extent);
}

/** A JSON record far down may bring a field, such as z, that would have changed the choice. */
function checkLateColumns(sheet: Sheet, axes: Axes, options: Options, line: number): void {
  const placesOf = ({ sources, emptyColumn }: Axes) => JSON.stringify([sources, emptyColumn]);
  const isNamed = sheet.names.some(Boolean);
  if (isNamed && placesOf(chooseAxes(sheet, options)) === placesOf(axes)) return;
  throw new Failure(`By line ${line}, records have coordinates that the first ones lack. Pass --columns.`);
}

class PointCollector implements Collector {
  readonly columns: number[];
  protected readonly values = new NumberList();
  private readonly lines = new RunList();
  private readonly decimals: DecimalReader;
  private readonly knownColumns: number;
  private line = 0;
  private row = 0;
  private column = 0;
  private hasRounded = false;

  constructor(
    private readonly sheet: Sheet,
    protected readonly axes: Axes,
    private readonly options: Options,
  ) {
    const used = axes.sources.flatMap(({ column, minutes, seconds, hemisphere }) => [
      column,
      minutes,
      seconds,
      hemisphere,
    ]);
    this.columns = [...used, axes.emptyColumn].filter((column) => column !== undefined);
    this.knownColumns = sheet.names.length;
    this.decimals = new DecimalReader(options.decimal, (column) => locateCell(sheet, this.line, this.row, column));
  }

  add(cells: Row, line: number, row: number): Fault | void {
    this.line = line;
    this.row = row;
    this.checkEmptyColumn(cells);
    const start = this.values.length;
    const cause = this.readCoordinates(cells);
    if (!cause) {
      if (this.axes.metric !== "haversine") this.decimals.watch(cells, this.columns);
      return this.lines.push(line);
    }
    this.values.length = start;
    this.decimals.discard(start);
    const mayBeHeader = row < EARLY_ROWS && !isTyped(this.sheet);
    return { cause, advice: `Correct it, set --columns${mayBeHeader ? " or --header" : ""}` };
  }

  endBatch(lastLine: number): void {
    const { sheet, axes, options } = this;
    if (sheet.names.length > this.knownColumns && !options.columns) checkLateColumns(sheet, axes, options, lastLine);
  }

  finish(rows: Rows): Points {
    const { lines, axes } = this;
    const { box, seed } = this.options;
    const coordinates = this.values.view();
    // An angle is never in the thousands, so its "1,234" is a fraction and needs no correction.
    if (axes.metric !== "haversine") this.decimals.settle(coordinates, this.sheet.delimiter);
    say(`Read ${counted(rows.count, "point")}.`);
    return {
      ...rows,
      coordinates,
      options: { dimensions: axes.sources.length, metric: axes.metric, box, seed },
      lineOf: (point) => (isBinary(this.sheet) ? undefined : lines.at(point)),
    };
  }

  private checkEmptyColumn(cells: Row): void {
    const { emptyColumn } = this.axes;
    if (emptyColumn === undefined || isMissing(cells[emptyColumn])) return;
    this.column = emptyColumn;
    throw new Failure(`${this.locate()}: This row has a coordinate that the first ones lack. Pass --columns.`);
  }

  /** Returns what is wrong with the row, if anything is. */
  private readCoordinates(cells: Row): string | undefined {
    const { sources, isWholePosition } = this.axes;
    let parts: readonly unknown[] = [];
    for (let axis = 0; axis < sources.length; axis++) {
      const { column, part } = sources[axis];
      const cell = cells[(this.column = column)];
      if (part !== undefined) {
        if (axis === 0 || column !== sources[axis - 1].column) parts = parsePosition(cell)?.parts ?? [];
        const fits = isWholePosition ? parts.length === sources.length : part < parts.length;
        if (!fits) return `${this.locate()}: ${quote(toText(cell ?? ""))} is no position like the first ones.`;
      }
      const fault = this.readCoordinate(part === undefined ? cell : parts[part], axis, cells);
      if (fault) return `${this.locate()}: ${fault}`;
    }
    return undefined;
  }

  private readCoordinate(cell: unknown, axis: number, cells: Row): string | undefined {
    const source = this.axes.sources[axis];
    const isGlobe = this.axes.metric === "haversine";
    const angle = axis === 0 ? "longitude" : "latitude";
    const slot = this.values.length;
    let value = typeof cell === "string" ? this.decimals.read(cell, slot, this.column) : numberOf(cell);
    if (!isGlobe && Number.isNaN(value) && typeof cell === "string") {
      value = this.decimals.readAmount(cell, slot, this.column);
    }
    if (isGlobe && Number.isNaN(value)) {
      const written = parseAngle(cell);
      if (written?.axis && written.axis !== angle) return `${quote(toText(cell))} is no ${angle}.`;
      value = written?.degrees ?? NaN;
    }
    if (!Number.isFinite(value)) return describeFault(cell);
    if (source.minutes !== undefined || source.hemisphere !== undefined) {
      value = completeAngle(value, cells, source, angle);
      if (Number.isNaN(value)) return `${quote(spellAngle(cell, cells, source))} is no ${angle}.`;
    }
    if (isGlobe && Math.abs(value) > (axis === 0 ? 360 : 90)) {
      return `${value} is no ${angle}. The columns may be swapped, or need --metric euclidean.`;
    }
    if (Math.abs(value) > Number.MAX_SAFE_INTEGER) this.noteRounding(String(cell).trim(), value);
    this.values.push(value);
    return undefined;
  }

  private noteRounding(text: string, value: number): void {
    if (this.hasRounded || !/^-?\d+$/.test(text) || BigInt(text) === BigInt(value)) return;
    this.hasRounded = true;
    say(`${this.locate()}: ${quote(text)} is rounded, as coordinates are 64-bit floats. Later ones may be too.`);
  }

  private locate(): string {
    return locateCell(this.sheet, this.line, this.row, this.column);
  }
}

/** For a command that keeps a row whether or not it holds a point. One that does not gets NaN. */
export class OptionalPointCollector extends PointCollector {
  private missing = 0;
  private firstFault?: Fault;

  /** Without `--columns`, a table whose coordinates are not found gets a note and no collector. */
  static of(sheet: Sheet, options: Options): OptionalPointCollector | undefined {
    try {
      const axes = chooseAxes(sheet, options);
      reportAxes(sheet, axes);
      return new OptionalPointCollector(sheet, axes, options);
    } catch (error) {
      if (options.columns || !(error instanceof Failure)) throw error;
      say(error.message);
      return undefined;
    }
  }

  override add(cells: Row, line: number, row: number): void {
    const fault = super.add(cells, line, row);
    if (!fault) return;
    this.missing++;
    this.firstFault ??= fault;
    this.axes.sources.forEach(() => this.values.push(NaN));
  }

  override finish(rows: Rows): Points {
    const points = super.finish({ ...rows, count: rows.count - this.missing });
    if (this.firstFault)
      say(`Found no point in ${counted(this.missing, "row")}. The first is ${this.firstFault.cause}`);
    return { ...points, ...rows };
  }
}

function describeFault(cell: unknown): string {
  if (cell instanceof Shape) return `The geometry is ${quote(cell.type)}, not a point.`;
  if (Object(cell) === cell) return `${quote(toText(cell))} is not one number. Each record must be one point.`;
  const text = String(cell ?? "").trim();
  return text === "" ? "The coordinate is empty." : `${quote(text)} is not a finite number.`;
}
