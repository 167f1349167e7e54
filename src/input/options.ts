import { describe, rangeError, typeError, warnOnce } from "../errors";
import { isTypedArray, typeOf, type TypedArray } from "./arrays";

/** Options without `out`, under which a result is known to be a new array. */
export interface NoOut {
  out?: undefined;
}

const NO_OPTIONS = Object.freeze({});

/**
 * Checks the options of the public function `call`, which takes those in `names`. Any other name gets a warning and
 * not an error, because programs pass one object to several calls. `cureFor` may know what such a name stands for.
 */
export function readOptions<Options extends object>(
  call: string,
  options: Options | undefined,
  names: readonly (keyof NoInfer<Options> & string)[],
  cureFor?: (name: string, names: readonly string[]) => string | undefined,
): Partial<Options> {
  if (options === undefined) return NO_OPTIONS;
  // This catches a bare value where the options belong, as in `closestPair(points, 3)`.
  if (typeof options !== "object" || options === null || Array.isArray(options) || isTypedArray(options)) {
    throw typeError("ERR_OPTION", `options must be an object, such as { dimensions: 3 }, not ${describe(options)}.`);
  }
  for (const name of Object.keys(options)) {
    if ((names as readonly string[]).includes(name)) continue;
    warnOnce(`option ${name}`, () => {
      const cure = cureFor?.(name, names) ?? guessAt(name, names);
      return `${call} ignores the option ${describe(name)}.${cure ? ` ${cure}` : ""} It takes ${names.join(", ")}.`;
    });
  }
  return options;
}

/** Suggests the nearest name, if at most a third of its letters differ. A guess from further off would mislead. */
function guessAt(name: string, names: readonly string[]): string | undefined {
  const shares = names.map((known) => editDistance(name.toLowerCase(), known.toLowerCase()) / known.length);
  const least = Math.min(...shares);
  return least <= 1 / 3 ? `Did you mean "${names[shares.indexOf(least)]}"?` : undefined;
}

/** The fewest letters to insert, delete or replace, by Levenshtein's recurrence. */
function editDistance(a: string, b: string): number {
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const current = [i + 1];
    for (let j = 0; j < b.length; j++) {
      current.push(Math.min(previous[j + 1] + 1, current[j] + 1, previous[j] + Number(a[i] !== b[j])));
    }
    previous = current;
  }
  return previous[b.length];
}

export function checkWholeNumber(name: string, value: unknown, least: number): asserts value is number {
  if (Number.isSafeInteger(value) && (value as number) >= least) return;
  const error = typeof value === "number" ? rangeError : typeError;
  throw error("ERR_OPTION", `${name} must be a whole number of at least ${least}, not ${describe(value)}.`);
}

export function readFlag(name: string, value: unknown, byDefault: boolean): boolean {
  if (value === undefined || typeof value === "boolean") return value ?? byDefault;
  throw typeError("ERR_OPTION", `${name} must be true or false, not ${describe(value)}.`);
}

/** Checks the array that a caller supplied for a result, if there is one. */
export function checkOut(out: TypedArray | undefined, type: string, length: number): void {
  if (out === undefined) return;
  if (!isTypedArray(out) || typeOf(out) !== type) {
    throw typeError("ERR_OUT", `out must be of type ${type}, not ${describe(out)}.`);
  }
  if (out.length !== length) {
    throw rangeError(
      "ERR_OUT",
      `out has length ${out.length}, but the result has ${length}. Pass an array or subarray of that length.`,
    );
  }
}
