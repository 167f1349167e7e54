// semisort's own search for each point's k nearest, which a spanning tree cannot do without.
import { nearest } from "../harness/library.js";

const findNearest =
  ({ data, dimensions, metric, k }) =>
  () =>
    nearest(data, { dimensions, metric, k });

export { findNearest as hdbscan, findNearest as spanningTree };
