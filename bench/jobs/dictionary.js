import { batchesOf } from "../inputs/batches.js";
import { u64Keys } from "../inputs/keys.js";

/** A job's `prepare`, given how its input becomes a column. */
export const addBatches =
  (toColumn) =>
  ({ KeyDictionary }, { data }) => {
    const batches = batchesOf(toColumn(data));
    return () => {
      const ids = new KeyDictionary();
      return batches.map((batch) => ids.add(batch));
    };
  };

const { tenth, distinct, thousand, zipf } = u64Keys;

export default {
  title: "`KeyDictionary`, 100 batches of u64",
  task: "dictionary",
  inputs: { tenth, distinct, thousand, zipf },
  prepare: addBatches((data) => data),
  answer: (ids) => ids,
  peers: { "batch-map": {} },
  targets: [{ peer: "batch-map", floor: 4, goal: 15 }],
};
