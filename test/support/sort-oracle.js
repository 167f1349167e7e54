// The order of `argsort`, by a comparator.

const isMissing = (value) => value === null || value === undefined || Number.isNaN(value);

const flagAt = (flags, axis) => (Array.isArray(flags) ? flags[axis] : flags);

function compareRows(left, right, descending, { nullsFirst, collator }) {
  const compare = (a, b) => (collator && typeof a === "string" ? collator.compare(a, b) : (a > b) - (a < b));
  for (const [axis, a] of left.entries()) {
    const b = right[axis];
    const order =
      isMissing(a) || isMissing(b)
        ? (flagAt(nullsFirst, axis) ? -1 : 1) * (isMissing(a) - isMissing(b))
        : (flagAt(descending, axis) ? -1 : 1) * compare(a, b);
    if (order) return order;
  }
  return 0;
}

/** The indices of rows, each an array of values, in stable order. */
export function orderByComparing(rows, descending, options = {}) {
  return [...rows.keys()].toSorted((i, j) => compareRows(rows[i], rows[j], descending, options));
}

/** What `sort` gives. Unlike any other column, one of numbers alone puts -0 before 0. */
export function sortedValues(values, descending, options = {}) {
  if (values.some((value) => typeof value !== "number")) {
    const rows = values.map((value) => [value]);
    return orderByComparing(rows, descending, options).map((row) => values[row]);
  }
  const numbers = Float64Array.from(values.filter((value) => !Number.isNaN(value))).sort();
  if (descending) numbers.reverse();
  const missing = values.filter(Number.isNaN);
  return options.nullsFirst ? [...missing, ...numbers] : [...numbers, ...missing];
}
