// Describes a call as a job for the workers. Only the shape of its arguments is checked here, which takes no time.

import { typeError } from "../errors";
import type { Plan } from "../groups/aggregate-plan";
import { allocate } from "../input/arrays";
import type { Conversion } from "../input/conversion";
import type { Layout } from "../input/layout";
import { surveyTable, type Argument, type Survey } from "../input/table";
import { readFilter, type RowFilter } from "../points/results/filter";
import { checkSpannedRows } from "../points/results/spanning";
import { RADIUS_COLUMN } from "../points/space/radius";
import { argumentUnder, formOfPoints, metricFor, type PointOptions, type PointSet } from "../points/space/read";
import { layOutQueries, optionsOfBoth, readQueryFields, type QueryFieldsOption } from "../points/space/two-sets";
import type { Settings } from "./messages";
import type { JobName } from "./worker/jobs";

/** An argument that may be large, and so is copied in slices. */
export interface Operand {
  readonly input: unknown;
  readonly rows: number;
  /** The width of a row, if the worker will know it. Only then can rows travel end to end. */
  readonly dimensions?: number;
  /** Measures the input again, to catch an array that was resized meanwhile. */
  survey(): Pick<Survey, "rows" | "dimensions" | "convert">;
}

export interface Job<Name extends JobName> extends Operand {
  readonly name: Name;
  readonly settings: Settings;
  /** Operands after the first, such as queries, by the name of the setting that each becomes. */
  readonly operands?: Readonly<Record<string, Operand>>;
  /** The plan of `aggregate`. It is known to be cloneable, and so travels as it is. */
  readonly plan?: Plan;
}

/** The layout is applied on this thread, since a function cannot be posted. A worker gets only the width of a row. */
export function jobFor<Name extends JobName>(
  name: Name,
  input: unknown,
  argument: Argument,
  settings: Settings,
  layout?: Layout,
): Job<Name> {
  const survey = surveyorOf(input, argument, layout);
  const { rows, dimensions, convert } = survey();
  if (!layout) return { name, input, rows, survey, settings };
  if (rows === 0 && !convert)
    return { name, input, rows, survey, settings: { ...settings, dimensions: layout.dimensions } };
  // The worker is told the width, so that it does not warn a second time of rows that look like columns.
  return { name, input, rows, dimensions, survey, settings: { ...settings, dimensions } };
}

/** `own` has the settings that only this call takes. */
export function pointJobFor<Name extends JobName>(
  name: Name,
  points: unknown,
  options: PointOptions & QueryFieldsOption,
  own: Settings,
  queries?: unknown,
): Job<Name> {
  const [ofPoints, ofQueries] = queries === undefined ? [options] : optionsOfBoth(points, queries, options);
  const { box, seed } = options;
  const metric = metricFor(formOfPoints(points), ofPoints);
  const job = jobFor(name, points, argumentUnder(metric, "points"), { metric, box, seed, ...own }, ofPoints);
  if (!ofQueries) return job;
  if (metric === "hamming" && options.dimensions === undefined) return withHashes(job, queries, ofQueries);
  const [input, layout] = layOutQueries(queries, job, ofQueries);
  const withQueries = withOperand(job, input, argumentUnder(metric, "queries"), layout);
  // No points have no width to impose, so the queries keep their own.
  if (job.rows > 0) return withQueries;
  const { dimensions } = withQueries.operands!.queries.survey();
  return {
    ...withQueries,
    input: [],
    survey: surveyorOf([], argumentUnder(metric, "points")),
    settings: { ...job.settings, dimensions },
  };
}

/** A spanning tree takes fewer points than a search does, and too many are refused before they are copied. */
export function spanningJobFor<Name extends JobName>(
  name: Name,
  points: unknown,
  options: PointOptions,
  own: Settings,
): Job<Name> {
  const job = pointJobFor(name, points, options, own);
  const { rows, dimensions = 1, settings } = job;
  checkSpannedRows({ name: "points", rows, dimensions, isGlobe: settings.metric === "haversine" } as PointSet);
  return job;
}

/** Queries may spell their bits in another type than the points do, so the worker is told the width of neither. */
function withHashes<Name extends JobName>(job: Job<Name>, queries: unknown, layout: Layout): Job<Name> {
  const free = { ...job, dimensions: undefined, settings: { ...job.settings, dimensions: undefined } };
  return withOperand(free, queries, { ...argumentUnder("hamming", "queries"), defaultDimensions: 1 }, layout);
}

/** The job of a call that may have queries and a filter. */
export function searchJobFor<Name extends JobName>(
  name: Name,
  points: unknown,
  options: PointOptions & QueryFieldsOption & { queries?: unknown; filter?: RowFilter },
  own: Settings,
): Job<Name> {
  const { queries, queryFields, filter } = options;
  if (queries === undefined && queryFields !== undefined) readQueryFields(queryFields);
  const job = pointJobFor(name, points, options, own, queries);
  return filter === undefined ? job : withFilter(job, filter);
}

/** Adds the radius of `neighbors`, which may be a column. */
export function withRadii<Name extends JobName>(job: Job<Name>, radius: unknown): Job<Name> {
  if (typeof radius === "object" && radius !== null) return withOperand(job, radius, RADIUS_COLUMN);
  return { ...job, settings: { ...job.settings, radius } };
}

/** Adds a filter, which travels as one byte a point whatever its form. */
function withFilter<Name extends JobName>(job: Job<Name>, filter: RowFilter): Job<Name> {
  if (typeof filter === "function") {
    throw typeError(
      "ERR_OPTION",
      "filter is a function, which cannot be sent to a worker. Pass a column with a flag for each point.",
    );
  }
  const { rows } = job;
  const passes = readFilter(filter, rows)!;
  const convert = (): Conversion => {
    const flags = allocate(Uint8Array, rows);
    const fill = (start: number, end: number): void => {
      for (let row = start; row < end; row++) flags[row] = passes(row) ? 1 : 0;
    };
    return { result: flags, fill };
  };
  const operand = { input: filter, rows, survey: () => ({ rows: filter.length, dimensions: 1, convert }) };
  return { ...job, operands: { ...job.operands, filter: operand } };
}

function withOperand<Name extends JobName>(
  job: Job<Name>,
  input: unknown,
  argument: Argument,
  layout?: Layout,
): Job<Name> {
  const survey = surveyorOf(input, argument, layout);
  const operand = { input, rows: survey().rows, dimensions: layout?.dimensions, survey };
  return { ...job, operands: { ...job.operands, [argument.name]: operand } };
}

/** Keeps its own copy of the layout, so that the caller may reuse its options while the job waits. */
function surveyorOf(
  input: unknown,
  argument: Argument,
  { dimensions, fields, stride, offset }: Layout = {},
): () => Survey {
  const layout = { dimensions, fields: Array.isArray(fields) ? [...fields] : fields, stride, offset };
  return () => surveyTable(input, argument, layout);
}
