// The forms of input that need options to be read. Each is drawn once for a case, as `{ options, lay }`, so that both
// sides of a call on two inputs can be laid out alike. `lay` takes one array for each component.

import { Table, Vector } from "apache-arrow";
import { table } from "arquero";
import { InterleavedBuffer, InterleavedBufferAttribute } from "three";
import { rowsOfColumns } from "../support/arrays";
import { times } from "../support/random";

const namesOf = (dimensions) => times(dimensions, (axis) => `field ${axis}`);

/** The object lists its properties backwards, since only the order of `fields` may count. */
const nameEach = (values, names) => Object.fromEntries(names.map((name, axis) => [name, values[axis]]).reverse());

export function drawRecords(dimensions, random) {
  const names = namesOf(dimensions);
  return {
    options: { fields: names.map((name) => (random.below(3) ? name : (record) => record[name])) },
    lay: (columns) => rowsOfColumns(columns).map((row) => nameEach(row, names)),
  };
}

export function drawTable(dimensions) {
  const fields = namesOf(dimensions);
  const isOneBatch = (column) => column instanceof Vector && column.data.length === 1;
  const lay = (columns) => {
    const named = nameEach(columns, fields);
    return columns.every(isOneBatch) ? new Table(named) : table(named);
  };
  return { options: { fields }, lay };
}

/** The arrays must be of one type. */
export function drawInterleaved(dimensions, random) {
  const offset = random.below(3);
  // On the globe, a lone query of three values is refused at offset 1, since the last may be an altitude.
  const stride = Math.max(offset + dimensions + random.below(3), offset === 1 ? 4 : 0);
  const isAttribute = random.below(3) === 0;
  const lay = (columns) => {
    const [first] = columns;
    // The gaps hold values too, so that one read by mistake changes the answer.
    const flat = first.constructor.from({ length: first.length * stride }, (_, at) => first[at % first.length]);
    columns.forEach((column, axis) => column.forEach((value, row) => (flat[offset + row * stride + axis] = value)));
    if (!isAttribute) return flat;
    const array = Array.isArray(flat) ? Float64Array.from(flat) : flat;
    return new InterleavedBufferAttribute(new InterleavedBuffer(array, stride), dimensions, offset);
  };
  return { options: isAttribute ? {} : { dimensions, stride, offset }, lay };
}
