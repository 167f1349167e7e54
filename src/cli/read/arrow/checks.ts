// flechette reads past the end of a buffer without a word, and replaces bytes that are not UTF-8. This looks first.

import { isUtf8 } from "node:buffer";
import { IntervalUnit, Type, type Batch, type Column } from "@uwdata/flechette";
import { Failure, quote } from "../../failure";
import { ensure } from "../columnar";

/** A batch, with what only some of its subclasses have. */
type AnyBatch = Batch<unknown> & { dictionary?: Column<unknown>; view?(index: number): Uint8Array };

const VIEW_BYTES = 16;
const INTERVAL_BYTES = 16;

/** Checks that the values of a column lie within its buffers. */
export function checkBuffers(batch: AnyBatch, name: string): void {
  const { type, length, nullCount, validity, values, offsets, children, dictionary } = batch;
  ensure(!nullCount || !validity || 8 * validity.length >= length, "a column's nulls are cut short");
  if (offsets) checkOffsets(batch);
  else if (batch.view) checkViews(batch);
  else if (type.typeId === Type.Bool) ensure(8 * values.length >= length, "a column is too short");
  else if (type.typeId === Type.Interval && type.unit === IntervalUnit.MONTH_DAY_NANO) checkIntervals(batch, name);
  else if ("stride" in type) ensure((children?.[0] ?? values).length >= length * type.stride, "a column is too short");
  for (const part of children ?? dictionary?.data ?? []) checkBuffers(part, name);
}

function checkOffsets(batch: AnyBatch): void {
  const { type, length, values, offsets, sizes, children } = batch;
  const bound = (children?.[0] ?? values).length;
  const isText = type.typeId === Type.Utf8 || type.typeId === Type.LargeUtf8;
  // The bytes of nulls and of padding may be anything.
  const isInDoubt = isText && !isUtf8(values as Uint8Array);
  for (let at = 0; at < length; at++) {
    const start = Number(offsets[at]);
    const end = sizes ? start + Number(sizes[at]) : Number(offsets[at + 1]);
    ensure(0 <= start && start <= end && end <= bound, "an offset lies outside its column");
    if (isInDoubt && isPresent(batch, at)) ensure(isUtf8(values.subarray(start, end)), "text is not UTF-8");
  }
}

function checkViews(batch: AnyBatch): void {
  const { type, length, values } = batch;
  const views = new DataView(values.buffer, values.byteOffset, values.byteLength);
  for (let at = 0; at < length; at++) {
    if (!isPresent(batch, at)) continue;
    const bytes = batch.view!(at);
    ensure(bytes.length === views.getInt32(at * VIEW_BYTES, true), "a view lies outside its column");
    ensure(type.typeId !== Type.Utf8View || isUtf8(bytes), "text is not UTF-8");
  }
}

/** flechette gives the nanoseconds, which follow the months and the days, as a float. */
function checkIntervals(batch: AnyBatch, name: string): void {
  const view = new DataView(batch.values.buffer, batch.values.byteOffset, batch.values.byteLength);
  for (let at = 0; at < batch.length; at++) {
    if (!isPresent(batch, at) || Number.isSafeInteger(Number(view.getBigInt64(at * INTERVAL_BYTES + 8, true))))
      continue;
    throw new Failure(
      `Column ${quote(name)} has an interval with over 104 days in its nanoseconds, which cannot be read exactly. Export it as a duration.`,
    );
  }
}

function isPresent(batch: AnyBatch, at: number): boolean {
  return !batch.nullCount || batch.isValid(at);
}
