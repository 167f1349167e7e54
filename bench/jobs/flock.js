import { Flock } from "../../docs/examples/flock.js";
import { birds, replayFrame } from "../inputs/flock.js";

export default {
  title: "A frame of the example's flock, 15 neighbours a bird: `pairsWithin` with `sorted: false` and `reuse`",
  task: "flyFrame",
  inputs: { birds },
  defaultInputs: ["birds"],
  prepare: (_, input) => replayFrame(Flock, input),
  answer: (flock, { rows }) => [Uint32Array.from({ length: rows }, (_, bird) => flock.neighborsOf(bird))],
  peers: { "flock-grid": { note: "The same flock with a grid in plain JavaScript. Both times include the steering" } },
  targets: [{ peer: "flock-grid", floor: 1.5, goal: 3 }],
};
