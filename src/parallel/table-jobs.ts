// The jobs of the calls that take whole tables: summaries and joins.

import { rangeError } from "../errors";
import type { PlannedAggregation } from "../groups/aggregate-plan";
import { isTypedArray } from "../input/arrays";
import { layoutBeside, type Layout } from "../input/layout";
import { formOf, isColumn, type Column } from "../input/table";
import { keyArgument } from "../keys/read";
import { jobFor, type Job, type Operand } from "./job";
import type { Settings } from "./messages";

/** The arrays that groups may be made of. */
const GROUP_ARRAYS = ["codes", "labels", "order", "offsets"];

/** Whatever is not a column travels as a setting, so that the worker refuses it as the serial call would. */
export function aggregateJobFor(
  { plan, survey }: PlannedAggregation,
  by: object,
  { where, seed }: { where?: unknown; seed?: unknown },
): Job<"aggregate"> {
  const { rows } = survey();
  const settings: Record<string, unknown> = { rows, seed };
  const operands: Record<string, Operand> = {};
  if (isColumn(where)) operands.where = wholeColumn(where);
  else if (typeof where !== "function") settings.where = where;
  if (!Array.isArray(by)) {
    settings.count = Reflect.get(by, "count");
    for (const name of GROUP_ARRAYS) {
      const array = Reflect.get(by, name);
      if (isTypedArray(array)) operands[name] = wholeColumn(array);
      else settings[name] = array;
    }
  }
  return { name: "aggregate", input: undefined, rows, survey, settings, operands, plan };
}

function wholeColumn(column: Column<unknown>): Operand {
  return { input: column, rows: column.length, survey: () => ({ rows: column.length, dimensions: 1 }) };
}

/** The job of `join` or `isIn`, whose two sides are given by name. The worker is told one width for both. */
export function matchJobFor<Name extends "join" | "isIn">(
  name: Name,
  sides: Record<string, unknown>,
  layout: Layout,
  secondFields: Layout["fields"],
  settings: Settings,
): Job<Name> {
  const names = Object.keys(sides);
  const forms = Object.values(sides).map(formOf);
  const jobs = names.map((side, index) => {
    const shared = layoutBeside(layout, forms[index], forms[1 - index]);
    const own = secondFields === undefined ? shared : { ...shared, fields: [layout.fields, secondFields][index] };
    const job = jobFor(name, sides[side], keyArgument(side), settings, own);
    // An empty side matches nothing, whatever its width.
    return job.rows > 0 ? job : jobFor(name, [], keyArgument(side), settings);
  });
  const [dimensions, other = dimensions] = jobs.flatMap((job) => job.dimensions ?? []);
  if (dimensions !== other) {
    throw rangeError(
      "ERR_INPUT_SHAPE",
      `A key of ${names[0]} has width ${dimensions}, but one of ${names[1]} has width ${other}. Pass as many columns on each side.`,
    );
  }
  return { ...jobs[0], settings: { ...settings, dimensions }, operands: { second: jobs[1] } };
}
