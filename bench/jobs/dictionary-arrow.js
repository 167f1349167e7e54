import { utf8Vector } from "../inputs/arrow.js";
import strings from "./dictionary-strings.js";
import { addBatches } from "./dictionary.js";

export default {
  ...strings,
  title: "`KeyDictionary`, 100 batches of Arrow Utf8",
  task: "dictionaryArrow",
  prepare: addBatches(utf8Vector),
  targets: [{ peer: "batch-map", floor: 3, goal: 10 }],
};
