// Random point input: a scene, in any form that the calls take.

import { deepStrictEqual } from "node:assert";
import { makeVector } from "apache-arrow";
import { cast } from "../support/arrays";
import { closestOf } from "../support/neighbor-oracle";
import { drawSceneRadius, floatScene, globeScene, integerScene, isInReach, toColumns } from "../support/scenes";
import { displace, drawLength } from "./draw-keys";
import { drawInterleaved, drawRecords, drawTable } from "./draw-layouts";

/**
 * Gives a scene with `toInput`, which puts rows in this case's form, `expectClosest`, and `drawNear`, which gives a
 * radius with a test of whether two points are within it.
 */
export function drawPoints(random, { mostDimensions = 35, mayWrap = true, rows = drawLength(random, 600) } = {}) {
  const dimensions = Math.min(mostDimensions, random.pick([1, 2, 2, 2, 2, 3, 3, 4, 5, random.pick([6, 6, 9, 17, 35])]));
  const isPeriodic = mayWrap && random.below(3) === 0;
  const drawScene = random.pick([floatScene, floatScene, floatScene, integerScene, globeScene]);
  const scene = drawScene(random, { rows, dimensions, isPeriodic });
  const form = drawForm(scene, random);
  const options = { ...scene.options, ...form.options, dimensions: scene.Types.length, seed: random.u32() };
  return {
    ...scene,
    options,
    toInput: form.toInput,
    expectClosest: (found) => deepStrictEqual(found, closestOf(scene)),
    drawNear() {
      const radius = drawSceneRadius(scene, random);
      return [radius, (a, b) => isInReach(scene.measure(a, b, radius), radius, options)];
    },
  };
}

const toArrow = (column) => (/^Array|Clamped/.test(column.constructor.name) ? column : makeVector(column));

/** Gives `toInput`, and the `options` that its results need. */
function drawForm(scene, random) {
  const { Types } = scene;
  const [Type] = Types;
  const axesOf = (rows) => toColumns(Types, rows).columns.map((column) => displace(column, random));
  const vectorsOf = (rows) => axesOf(rows).map(toArrow);
  const laidOut = (draw, columnsOf = axesOf) => {
    const { options, lay } = draw(Types.length, random);
    return { options, toInput: (rows) => lay(columnsOf(rows)) };
  };
  const byColumn = (rows) => ({ columns: axesOf(rows) });
  if (random.below(12) === 0) return { toInput: (rows) => ({ columns: vectorsOf(rows) }) };
  if (random.below(30) === 0) return laidOut(drawTable, random.pick([axesOf, vectorsOf]));
  if (Types.some((other) => other !== Type)) return { toInput: byColumn };
  if (random.below(12) === 0) return laidOut(drawInterleaved);
  // Objects hold plain numbers, which are measured as floats even where they are whole.
  if (random.below(5) === 0 && !/Int|Uint/.test(Type.name)) {
    const isSpatial = Types.length === 2 || Types.length === 3;
    return isSpatial && random.below(3) ? { toInput: drawShapes(scene, random) } : laidOut(drawRecords);
  }
  const make = (values) => (Type === Array ? values : cast(Type, values));
  const flat = (rows) => displace(make(rows.flat()), random);
  return { toInput: random.pick([byColumn, flat, flat, (rows) => rows.map(make)]) };
}

/** Vectors or GeoJSON, which are known by their shape. */
function drawShapes({ options }, random) {
  const altitude = options.metric === "haversine" && random.below(2) ? [500] : [];
  const geometry = (row) => ({ type: "Point", coordinates: [...row, ...altitude] });
  const feature = (row) => ({ type: "Feature", properties: {}, geometry: geometry(row) });
  return random.pick([
    (rows) => rows.map(([x, y, z]) => (z === undefined ? { x, y } : { x, y, z })),
    (rows) => rows.map(geometry),
    (rows) => ({ type: "FeatureCollection", features: rows.map(feature) }),
  ]);
}
