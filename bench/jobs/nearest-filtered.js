import pointIndex from "./point-index.js";

/** One point in this many passes. */
const RARITY = 100;

const { places } = pointIndex.inputs;

export default {
  title: '`PointIndex#nearest`, `"haversine"`, one query a call, with a filter that 1 place in 100 passes',
  task: "nearestPassing",
  inputs: { places: (size, random) => ({ ...places(size, random), rarity: RARITY }) },
  prepare({ PointIndex }, { data, queries, rarity }) {
    const index = PointIndex.build(data, { metric: "haversine" });
    const options = { filter: (row) => row % rarity === 0 };
    return () =>
      Int32Array.from(
        { length: queries.length / 2 },
        (_, at) => index.nearest([queries[2 * at], queries[2 * at + 1]], options).indices[0],
      );
  },
  answer: pointIndex.answer,
  peers: { geokdbush: {} },
  targets: [{ peer: "geokdbush", floor: 1.5, goal: 4 }],
};
