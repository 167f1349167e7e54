import fc from "fast-check";
import KDBush from "kdbush";
import { expect, test } from "vitest";
import { PointIndex } from "../../src";
import { underEachTuning } from "../support/tunings";

const rowsWhere = (points, test) => points.flatMap((point, row) => (test(point, row) ? [row] : []));
const inBox = (min, max) => (point) => point.every((value, axis) => min[axis] <= value && value <= max[axis]);
const tuple = (value, length) => fc.array(value, { minLength: length, maxLength: length });
const many = (value) => fc.array(value, { minLength: 1, maxLength: 300, size: "max" });
const check = (...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns: 60 });

function expectRanges(index, points, corners) {
  for (const [a, b] of corners) {
    const min = a.map((value, axis) => (value < b[axis] ? value : b[axis]));
    const max = a.map((value, axis) => (value < b[axis] ? b[axis] : value));
    const expected = rowsWhere(points, inBox(min, max));
    expect([...index.range(min, max)]).toEqual(expected);
    expect([...index.range(min, max, { sorted: false }).sort()]).toEqual(expected);
  }
}

underEachTuning(() => {
  test.each([1, 2, 3, 7])(
    "range is brute force's in %i dimensions, at any scale and under any metric",
    (dimensions) => {
      const value = fc.integer({ min: -4, max: 4 });
      const corner = tuple(fc.oneof(value, fc.constantFrom(-Infinity, Infinity, -0)), dimensions);
      const scales = fc.constantFrom(1, 0.1, 5e-324, 1e-170, 4e307);
      const metrics = fc.constantFrom("euclidean", "manhattan", 3);
      check(
        many(tuple(value, dimensions)),
        tuple(tuple(corner, 2), 5),
        scales,
        metrics,
        (rows, boxes, scale, metric) => {
          const scaled = (list) => list.map((row) => row.map((x) => x * scale));
          expectRanges(PointIndex.build(scaled(rows), { dimensions, metric }), scaled(rows), boxes.map(scaled));
        },
      );
    },
  );

  test.each([
    [BigInt64Array, -(2n ** 63n)],
    [BigInt64Array, -3n],
    [BigUint64Array, 2n ** 64n - 8n],
  ])("range is exact for 64-bit integers and for bigint corners (%#)", (Type, least) => {
    const integer = fc.bigInt(least, least + 7n);
    const float = fc.integer({ min: -3, max: 3 }).map((step) => 2 ** 53 + 2 * step);
    const first = fc.oneof(fc.bigInt(least - 2n, least + 9n), fc.constantFrom(-Infinity, Infinity, -0.5, 0.7, 2 ** 64));
    const corner = fc.tuple(first, fc.bigInt(2n ** 53n - 7n, 2n ** 53n + 7n));
    check(many(fc.tuple(integer, float)), tuple(tuple(corner, 2), 5), (points, boxes) => {
      const columns = [Type.from(points, ([x]) => x), Float64Array.from(points, ([, y]) => y)];
      expectRanges(PointIndex.build({ columns }), points, boxes);
    });
  });

  test("on the globe, a range runs east from its west, however either is wrapped", () => {
    const place = fc.tuple(fc.integer({ min: -18, max: 18 }), fc.integer({ min: -3, max: 3 }));
    const degrees = place.map((steps) => steps.map((step) => 30 * step));
    const turn = (angle) => ((angle % 360) + 360) % 360;
    check(many(degrees), tuple(tuple(degrees, 2), 9), (points, boxes) => {
      const index = PointIndex.build(points, { metric: "haversine" });
      for (const [[west, a], [east, b]] of boxes) {
        const [south, north] = [Math.min(a, b), Math.max(a, b)];
        const span = east - west >= 360 ? 360 : turn(east - west);
        const expected = rowsWhere(points, ([x, y]) => turn(x - west) <= span && south <= y && y <= north);
        expect([...index.range([west, south], [east, north])]).toEqual(expected);
      }
    });
  });
});

const lattice = Array.from({ length: 5000 }, (_, row) => [(row * 37) % 101, (row * 53) % 97]);

test("range finds what kdbush does", () => {
  const bush = new KDBush(lattice.length);
  for (const [x, y] of lattice) bush.add(x, y);
  bush.finish();
  const index = PointIndex.build(lattice);
  for (let side = 0; side < 100; side += 7) {
    expect(index.range([3, 5], [3 + side, 5 + side])).toEqual(
      Uint32Array.from(bush.range(3, 5, 3 + side, 5 + side)).sort(),
    );
  }
});

test("a filter is asked only about the rows in range, and may use the index or throw", () => {
  const index = PointIndex.build(lattice);
  const box = [
    [10, 10],
    [20, 20],
  ];
  const all = [...index.range(...box)];
  const asked = [];
  const filter = (row) => asked.push(row) && index.range(lattice[row], lattice[row]).includes(row) && row % 2;
  expect([...index.range(...box, { filter })]).toEqual(all.filter((row) => row % 2));
  expect(asked).toEqual(all);
  expect(() => index.range(...box, { filter: () => JSON.parse("{") })).toThrow(SyntaxError);
  expect(index.range(...box, { filter: new Uint8Array(index.size) })).toHaveLength(0);
});

test("corners may have the form of a query, and an empty index finds nothing", () => {
  expect([...PointIndex.build([1, 2, 5, 6]).range([[0, 0]], Float32Array.of(3, 3))]).toEqual([0]);
  expect(PointIndex.build([]).range([0, 0, 0], [1, 1, 1])).toHaveLength(0);
});

test.each([
  [{}, [0, 2], [1, 1], "ERR_COORDINATE", /axis 1/],
  [{}, [0, NaN], [1, 1], "ERR_COORDINATE", /min has NaN on axis 1/],
  [{}, [0, 0], ["1", 1], "ERR_COORDINATE", /max has/],
  [{}, [0, 0, 0], [1, 1, 1], "ERR_INPUT_SHAPE", /one point of 2/],
  [{}, 0, 0, "ERR_INPUT_TYPE", /min must be one point/],
  [{ box: 9 }, [0, 0], [1, 1], "ERR_OPTION", /periodic/],
  [{ metric: "haversine" }, [0, 2], [1, 1], "ERR_COORDINATE", /west, south/],
  [{ metric: "haversine" }, [Infinity, 0], [1, 1], "ERR_COORDINATE", /axis 0/],
])("an index with %j refuses the range from %j to %j", (options, min, max, code, message) => {
  const call = () => PointIndex.build([1, 2, 3, 4], options).range(min, max);
  expect(call).toThrow(expect.objectContaining({ code, message: expect.stringMatching(message) }));
});
