// One built-in Map for all batches. Arrow decodes its own strings.
import { utf8Vector } from "../inputs/arrow.js";
import { batchesOf } from "../inputs/batches.js";

function encode(keys, idOfKey) {
  const ids = new Uint32Array(keys.length);
  for (let row = 0; row < keys.length; row++) {
    const key = keys[row];
    let id = idOfKey.get(key);
    if (id === undefined) idOfKey.set(key, (id = idOfKey.size));
    ids[row] = id;
  }
  return ids;
}

function encodeBatches(column, decode = (batch) => batch) {
  const batches = batchesOf(column);
  return () => {
    const idOfKey = new Map();
    return batches.map((batch) => encode(decode(batch), idOfKey));
  };
}

export const dictionary = ({ data }) => encodeBatches(data);
export const dictionaryStrings = ({ data }) => encodeBatches(JSON.parse(data));
export const dictionaryArrow = ({ data }) => encodeBatches(utf8Vector(data), (batch) => batch.toArray());
