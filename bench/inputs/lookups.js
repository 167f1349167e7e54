// Points that fill a square, with queries that each find about a given number of them.

const QUERIES = 20_000;

const withHits = (hits) => (size, random) => {
  const draw = (rows) => Float64Array.from({ length: 2 * rows }, () => random.uniform());
  const area = hits / size;
  const [side, radius] = [Math.sqrt(area), Math.sqrt(area / Math.PI)];
  return { data: draw(size), queries: draw(QUERIES), rows: size, dimensions: 2, side, radius };
};

export const lookupSets = { "100-hits": withHits(100), "4-hits": withHits(4) };

/** The call to time, which gives the number of rows that `find` returns for each query. */
export const countingEach = (queries, find) => () => {
  const counts = new Uint32Array(queries.length / 2);
  for (let at = 0; at < counts.length; at++) counts[at] = find(queries[2 * at], queries[2 * at + 1]).length;
  return counts;
};
