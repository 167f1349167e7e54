import { pointSets } from "../inputs/neighbours.js";

export default {
  title: "`PointIndex`: build, `toBytes`, transfer and `fromBytes`, as from a worker to the page",
  task: "sendIndex",
  inputs: Object.fromEntries(["places", "uniform-2d"].map((name) => [name, pointSets[name]])),
  defaultInputs: ["places"],
  prepare({ PointIndex }, { data }) {
    return () => {
      const bytes = PointIndex.build(data).toBytes();
      return PointIndex.fromBytes(structuredClone(bytes, { transfer: [bytes.buffer] }));
    };
  },
  // The rows that the index on the page finds in the box between the first two points.
  answer(index, { data: [x0, y0, x1, y1] }) {
    const [min, max] = [Math.min, Math.max].map((end) => [end(x0, x1), end(y0, y1)]);
    return [Uint32Array.from("ids" in index ? index.range(...min, ...max) : index.range(min, max)).sort()];
  },
  peers: {
    "kdbush-transfer": {
      note: "It sends its tree, so all of its time is the worker's. About half of semisort's is the page's",
    },
  },
  targets: [],
};
