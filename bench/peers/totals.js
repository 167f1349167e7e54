// Loops over one array a statistic. Like pandas they skip NaN and compensate float sums by Kahan's method. They check
// neither codes nor overflow.

export function groupMeans({ data, codes, count }) {
  return () => {
    const sums = new Float64Array(count);
    const errors = new Float64Array(count);
    const sizes = new Uint32Array(count);
    for (let row = 0; row < data.length; row++) {
      if (Number.isNaN(data[row])) continue;
      add(sums, errors, codes[row], data[row]);
      sizes[codes[row]]++;
    }
    for (let code = 0; code < count; code++) sums[code] /= sizes[code];
    return sums;
  };
}

export function runningSums({ data, codes, count }) {
  return () => {
    const sums = new Float64Array(count);
    const errors = new Float64Array(count);
    const earlier = new Float64Array(data.length);
    for (let row = 0; row < data.length; row++) {
      earlier[row] = sums[codes[row]];
      if (!Number.isNaN(data[row])) add(sums, errors, codes[row], data[row]);
    }
    return earlier;
  };
}

function add(sums, errors, code, value) {
  const corrected = value - errors[code];
  const sum = sums[code] + corrected;
  errors[code] = sum - sums[code] - corrected;
  sums[code] = sum;
}

/** The loop that one would write by hand: all three totals at once, with a plain sum and no test for NaN. */
export function flaggedTotals({ data, codes, count, where }) {
  return () => {
    const sums = new Float64Array(count);
    const sizes = new Uint32Array(count);
    const greatest = new Float64Array(count).fill(-Infinity);
    for (let row = 0; row < data.length; row++) {
      if (!where[row]) continue;
      const code = codes[row];
      sums[code] += data[row];
      sizes[code]++;
      if (data[row] > greatest[code]) greatest[code] = data[row];
    }
    return [sums.map((sum, code) => sum / sizes[code]), sizes, greatest.map((max, code) => (sizes[code] ? max : NaN))];
  };
}

export function groupMedians({ data, codes, count }) {
  return () => {
    const lists = Array.from({ length: count }, () => []);
    for (let row = 0; row < data.length; row++) lists[codes[row]].push(data[row]);
    return Float64Array.from(lists, (list) => {
      const sorted = new Float64Array(list).toSorted();
      return (sorted[(list.length - 1) >> 1] + sorted[list.length >> 1]) / 2;
    });
  };
}

export function topTwoRows({ data, codes, count }) {
  return () => {
    const top = new Int32Array(2 * count).fill(-1);
    for (let row = 0; row < data.length; row++) {
      const first = 2 * codes[row];
      if (top[first + 1] >= 0 && data[row] <= data[top[first + 1]]) continue;
      const leads = top[first] < 0 || data[row] > data[top[first]];
      top[first + 1] = leads ? top[first] : row;
      if (leads) top[first] = row;
    }
    return new Uint32Array(top.filter((row) => row >= 0));
  };
}
