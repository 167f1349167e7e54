// Finds the messages of an Arrow IPC file or stream, so that they can be decoded one at a time.

import { statSync } from "node:fs";
import { Failure, quote } from "../../failure";
import { checkScale, GroupBudget } from "../../limits";
import { say } from "../../terminal";
import { ensure, readRange } from "../columnar";
import { FlatTable } from "./flatbuffer";

/** A dictionary or a record batch, and where it lies in the file. */
export interface Message {
  readonly start: number;
  readonly length: number;
  /** The rows of a record batch. A dictionary has none. */
  readonly rows?: number;
}

/** The schema as a message, and the others in the order in which they apply. */
export interface Contents {
  readonly schema: Uint8Array;
  readonly messages: Message[];
}

const SIGNATURE = "ARROW1";
const CONTINUATION = -1;

/** Numbers from Arrow's .fbs files: the kinds of header, the fields of tables, and the sizes of structs. */
const [SCHEMA_KIND, DICTIONARY_KIND, RECORD_BATCH_KIND] = [1, 2, 3];
const MESSAGE = { kind: 1, header: 2, bodyLength: 3, metadata: 4 };
const SCHEMA = { endianness: 0, fields: 1, metadata: 2 };
const FIELD = { name: 0, kind: 2, type: 3, children: 5, metadata: 6 };
const INT = { kind: 2, bitWidth: 0 };
const DECIMAL = { kind: 7, scale: 1 };
const DICTIONARY = { data: 1 };
const RECORD_BATCH = { length: 0, nodes: 1, buffers: 2, variadicCounts: 4 };
const FOOTER = { version: 0, schema: 1, dictionaries: 2, recordBatches: 3 };
const [BLOCK_BYTES, NODE_BYTES, BUFFER_BYTES] = [24, 16, 16];

/** Reads the headers of all messages, which shows a cut before any row is decoded. */
export function listMessages(path: string): Contents {
  const { size } = statSync(path);
  const isFile = readRange(path, 0, SIGNATURE.length).toString("latin1") === SIGNATURE;
  return isFile ? listFile(path, size) : listStream(path, size);
}

function listStream(path: string, size: number): Contents {
  const messages: Message[] = [];
  let start = 0;
  for (let message; start < size && (message = readHeader(path, start, size)); start += message.length) {
    messages.push(message);
  }
  const first = messages.shift();
  ensure(first && first.rows === undefined, "its schema is missing");
  if (start === size) say("Warning: the Arrow stream has no end mark, so its last rows may have been cut off.");
  else ensure(size - start <= 8, "bytes follow its end mark");
  return { schema: readRange(path, 0, first.length), messages };
}

function listFile(path: string, size: number): Contents {
  const end = size - 4 - SIGNATURE.length;
  const tail = readRange(path, end, size - end);
  const length = tail.readInt32LE(0);
  ensure(tail.toString("latin1", 4) === SIGNATURE && length < end, "its footer is missing");
  const footer = FlatTable.root(readRange(path, end - length, length));
  const starts = [FOOTER.dictionaries, FOOTER.recordBatches].flatMap((field) => footer.longs(field, BLOCK_BYTES));
  const messages = starts.map((start) => readHeader(path, start, size));
  ensure(
    messages.every((message) => message !== undefined),
    "a record batch is missing",
  );
  checkSchema(footer.table(FOOTER.schema));
  return { schema: schemaMessage(footer), messages };
}

/** The message that starts there, or nothing at the end mark. */
function readHeader(path: string, start: number, size: number): Message | undefined {
  const prefix = readRange(path, start, Math.min(8, size - start));
  // Before Arrow 0.15, the length came first.
  const prefixLength = prefix.readInt32LE(0) === CONTINUATION ? 8 : 4;
  const headerLength = prefix.readInt32LE(prefixLength - 4);
  if (headerLength === 0) return undefined;
  ensure(start + headerLength < size, "it ends too soon");
  const message = FlatTable.root(readRange(path, start + prefixLength, headerLength));
  const length = prefixLength + headerLength + message.long(MESSAGE.bodyLength);
  ensure(start + length <= size, "it ends too soon");
  const budget = new GroupBudget();
  budget.spend(length);
  message.tables(MESSAGE.metadata);
  const [kind, header] = [message.byte(MESSAGE.kind), message.table(MESSAGE.header)];
  if (kind === RECORD_BATCH_KIND) return { start, length, rows: checkBatch(header) };
  if (kind === DICTIONARY_KIND) budget.spendValues(checkBatch(header.table(DICTIONARY.data)));
  else checkSchema(header);
  return { start, length };
}

// flechette trusts the length that a vector declares, so these functions check each length first.

/** Checks a message that holds a schema, and stands alone. */
export function checkSchemaMessage(bytes: Buffer): void {
  const message = FlatTable.root(bytes.subarray(bytes.readInt32LE(0) === CONTINUATION ? 8 : 4));
  ensure(message.byte(MESSAGE.kind) === SCHEMA_KIND, "its schema is missing");
  message.tables(MESSAGE.metadata);
  checkSchema(message.table(MESSAGE.header));
}

function checkSchema(schema: FlatTable): void {
  if (schema.byte(SCHEMA.endianness) === 1) {
    throw new Failure("The Arrow file is big-endian, which cannot be read. Export it as little-endian, or as Parquet.");
  }
  const checkField = (field: FlatTable) => {
    if (field.byte(FIELD.kind) === INT.kind && field.table(FIELD.type).int(INT.bitWidth) === 128) {
      throw new Failure(
        `The Arrow field ${quote(field.text(FIELD.name))} holds 128-bit integers (Polars' Int128 or UInt128), which cannot be read. Cast it to a decimal or to text.`,
      );
    }
    if (field.byte(FIELD.kind) === DECIMAL.kind) checkScale(field.table(FIELD.type).int(DECIMAL.scale));
    field.tables(FIELD.metadata);
    field.tables(FIELD.children).forEach(checkField);
  };
  schema.tables(SCHEMA.metadata);
  schema.tables(SCHEMA.fields).forEach(checkField);
}

/** Returns the number of rows. */
function checkBatch(batch: FlatTable): number {
  const rows = batch.long(RECORD_BATCH.length);
  const [first = rows] = batch.longs(RECORD_BATCH.nodes, NODE_BYTES);
  ensure(first === rows, "a column has the wrong length");
  const buffers = batch.items(RECORD_BATCH.buffers, BUFFER_BYTES).length;
  const counts = batch.longs(RECORD_BATCH.variadicCounts, 8);
  ensure(
    counts.every((count) => count < buffers),
    "a buffer is missing",
  );
  return rows;
}

/**
 * Not every writer starts a file with a schema message, so one is made from the footer. A FlatBuffer's offsets are
 * relative, so a small Message table in front of the footer can point at the schema inside it.
 */
function schemaMessage(footer: FlatTable): Uint8Array {
  const head = Buffer.alloc(24);
  const [tableAt, headerAt] = [16, 20];
  const fields = Buffer.from([footer.byte(FOOTER.version), 0, SCHEMA_KIND, 0, 0, 0, 0, 0]);
  head.writeUInt32LE(tableAt, 0);
  // The vtable: its size, the table's size, and where the version, the kind and the header are in the table.
  [10, 12, 8, 10, headerAt - tableAt].forEach((value, at) => head.writeUInt16LE(value, 4 + 2 * at));
  head.writeInt32LE(tableAt - 4, tableAt);
  head.writeUInt32LE(head.length + fields.length + footer.table(FOOTER.schema).start - headerAt, headerAt);
  const prefix = Int32Array.of(CONTINUATION, head.length + fields.length + footer.bytes.length);
  return Buffer.concat([new Uint8Array(prefix.buffer), head, fields, footer.bytes]);
}
