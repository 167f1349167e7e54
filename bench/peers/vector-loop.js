// Plain loops over every pair of vectors. The inputs under the cosine metric are unit vectors, whose distance is half
// the square of their chord, so one loop serves both metrics. It leaves a pair as soon as that is too far.
import { splitQueries } from "../inputs/vectors.js";
import { pairsWithin as pairsWithinChord } from "./scan.js";

export function pairsWithin(input) {
  return pairsWithinChord(input.metric === "cosine" ? { ...input, radius: Math.sqrt(2 * input.radius) } : input);
}

function leastSquares(points, query, k) {
  const least = new Float64Array(k).fill(Infinity);
  for (let start = 0; start < points.length; start += query.length) {
    const limit = least[k - 1];
    let sum = 0;
    for (let axis = 0; axis < query.length && sum < limit; axis++) {
      const gap = points[start + axis] - query[axis];
      sum += gap * gap;
    }
    if (sum >= limit) continue;
    let place = k - 1;
    for (; place > 0 && least[place - 1] > sum; place--) least[place] = least[place - 1];
    least[place] = sum;
  }
  return least;
}

export function nearestEach(input) {
  const { points, each } = splitQueries(input);
  const toDistance = input.metric === "cosine" ? (square) => square / 2 : Math.sqrt;
  return () => each.flatMap((query) => Array.from(leastSquares(points, query, input.k), toDistance));
}

export const nearestToQueries = nearestEach;
