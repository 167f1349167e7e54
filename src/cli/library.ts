// The command calls the built library, as any user does. The build leaves the path "../index.js" unbundled, and only
// this file is at the depth where that path is right, so every other file imports the library from here.

export {
  argsort,
  closestPair,
  cluster,
  dbscan,
  factorize,
  firstDuplicate,
  group,
  nearest,
  neighbors,
  PointIndex,
  reduceGroups,
} from "../index.js";
export type { Groups, Metric, NeighborLists, PointOptions } from "../index.js";
