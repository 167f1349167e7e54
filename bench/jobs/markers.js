import { Markers } from "../../docs/examples/markers.js";
import { places } from "../inputs/real.js";

export default {
  title: "The example's map markers: `cluster` with leaders and a `PointIndex`, for each of 17 zooms",
  task: "loadMarkers",
  inputs: { places },
  defaultInputs: ["places"],
  prepare:
    (_, { data }) =>
    () =>
      new Markers(data),
  // Each zoom's markers are made from those of the last, so these depend on all.
  answer: (markers) => [markers.within([-180, -90, 180, 90], 0).map(({ size }) => size)],
  peers: {
    supercluster: {
      answersOtherwise: true,
      note: "It reads GeoJSON, and rounds positions to 30 bits, so a few markers differ. A test compares the counts",
    },
  },
  targets: [{ peer: "supercluster", floor: 4, goal: 10 }],
};
