import { stringKeys } from "../inputs/strings.js";
import dictionary, { addBatches } from "./dictionary.js";

export default {
  ...dictionary,
  title: "`KeyDictionary`, 100 batches of JS strings",
  task: "dictionaryStrings",
  inputs: stringKeys,
  prepare: addBatches(JSON.parse),
  targets: [{ peer: "batch-map", floor: 0.9, goal: 2 }],
};
