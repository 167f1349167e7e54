// A table with two keys of 100 values, one of 50,000 at a million rows, two columns of small integers and one of floats.

function table(rows, random) {
  const below = (limit) => Int32Array.from({ length: rows }, () => random.uint32() % limit);
  const integers = { a: below(100), b: below(100), id: below(Math.ceil(rows / 20)), u: below(5), v: below(15) };
  return { data: Float64Array.from({ length: rows }, () => random.uint32() / 2 ** 25), integers, rows, dimensions: 1 };
}

/** Groups come in any order, so each output is added up with its group's keys as the weight. */
function answer(result) {
  const { a, b, id, ...outputs } = result.read?.() ?? result;
  const weightOf = (group) => [a, b, id].reduce((sum, keys) => sum + (keys?.[group] ?? 0), 1);
  const add = (sum, value, group) => sum + (Number(value) || 0) * weightOf(group);
  return [Float64Array.from(Object.values(outputs), (column) => Array.from(column).reduce(add, 0))];
}

/** A job that makes one summary of that table. */
export function summaryJob({ title, task, by, outputs, floor, goal }) {
  return {
    title: `\`aggregate\`, ${title}`,
    task,
    inputs: { table },
    prepare:
      ({ aggregate }, { data, integers }) =>
      () =>
        aggregate({ ...integers, w: data }, by, outputs),
    answer,
    tolerance: 1e-9,
    peers: { duckdb: { note: "one thread, with the table loaded and the result left in DuckDB" } },
    targets: [{ peer: "duckdb", floor, goal }],
  };
}
