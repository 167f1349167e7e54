// Reads an Arrow IPC file or stream, which is also Feather version 2, a record batch at a time.

import {
  CompressionType,
  setCompressionCodec,
  tableFromIPC,
  TimeUnit,
  Type,
  type DataType,
  type Schema,
  type Table,
} from "@uwdata/flechette";
import { decompressZstd } from "hyparquet-compressors";
import { checkDeclaredRows, checkInputSize, GroupBudget } from "../../limits";
import { checkBuffers } from "./checks";
import { listMessages, type Contents } from "./messages";
import { ARROW_SCHEMA, spellSchema, typesIn } from "./schema";
import { counterpartOf, type Counterpart } from "./types";
import { asDamage, ensure, readRange, toSheet, type Group } from "../columnar";
import { markGeometries } from "../geoparquet";
import { unpackLz4Frame } from "./lz4";
import type { Metadata, Sheet } from "../sheet";

const EXACT = { useBigInt: true, useBigIntTimestamp: true, useDecimalInt: true };

/** Opens an Arrow file. */
export function openArrow(path: string): Sheet {
  try {
    const contents = listMessages(path);
    checkDeclaredRows(contents.messages.reduce((total, { rows = 0 }) => total + rows, 0));
    const { schema } = tableFromIPC([contents.schema]);
    const { fields } = schema;
    const names = fields.map(({ name }) => name);
    const metadata = metadataOf(schema);
    const counterparts = fields.map(counterpartOf);
    markGeometries(
      counterparts.flatMap(({ type }) => type?.[0] ?? []),
      metadata,
    );
    return toSheet({
      metadata,
      format: "Arrow",
      names,
      types: counterparts.map(({ type }) => type),
      groups: () => readGroups(path, contents, counterparts),
    });
  } catch (error) {
    throw asDamage(error, "Arrow");
  }
}

/** The metadata that a Parquet file of the same table would have. */
function metadataOf(schema: Schema): Metadata {
  const metadata = new Map(schema.metadata);
  if (schema.fields.flatMap(typesIn).every(isWidelyRead)) metadata.set(ARROW_SCHEMA, spellSchema(schema));
  return metadata;
}

/** In the Arrow schema of a Parquet file, Polars refuses the newer layouts, and misreads a time in seconds. */
function isWidelyRead(type: DataType): boolean {
  if (type.typeId === Type.Time) return type.unit !== TimeUnit.SECOND;
  return type.typeId !== Type.RunEndEncoded && type.typeId !== Type.ListView && type.typeId !== Type.LargeListView;
}

/**
 * flechette keeps no state, so each call needs the schema and the dictionaries again. Batches are gathered until they
 * are as large as those, which keeps the time linear.
 */
function* readGroups(path: string, { schema, messages }: Contents, counterparts: Counterpart[]): Generator<Group> {
  const context = [schema];
  let gathered = [schema];
  let [contextBytes, batchBytes, rows, unpackedBytes] = [schema.length, 0, 0, 0];
  for (const message of messages) {
    const bytes = readRange(path, message.start, message.length);
    gathered.push(bytes);
    if (message.rows === undefined) {
      context.push(bytes);
      contextBytes += bytes.length;
    } else {
      batchBytes += bytes.length;
      rows += message.rows;
    }
    if (batchBytes < contextBytes && message !== messages.at(-1)) continue;
    const budget = new GroupBudget();
    const table = decode(gathered, budget);
    checkInputSize((unpackedBytes += budget.spent));
    yield toGroup(table, rows, counterparts);
    [gathered, batchBytes, rows] = [[...context], 0, 0];
  }
}

function decode(messages: Uint8Array[], budget: GroupBudget): Table {
  const codecOf = (unpack: (bytes: Uint8Array, length: number) => Uint8Array) => ({
    decode(bytes: Uint8Array, length = 0) {
      budget.spend(length);
      return unpack(bytes, length);
    },
    encode: (bytes: Uint8Array) => bytes,
  });
  setCompressionCodec(CompressionType.LZ4_FRAME, codecOf(unpackLz4Frame));
  setCompressionCodec(
    CompressionType.ZSTD,
    codecOf((bytes, length) => decompressZstd(bytes, new Uint8Array(length))),
  );
  return tableFromIPC(messages, EXACT);
}

function toGroup(table: Table, rows: number, counterparts: Counterpart[]): Group {
  function open(column: number) {
    const { data: batches, length, type } = table.getChildAt(column);
    ensure(length === rows, "a column has the wrong length");
    for (const batch of batches) checkBuffers(batch, table.names[column]);
    const { toCell, type: [element] = [] } = counterparts[column];
    if (type.typeId === Type.Dictionary && element?.categories?.length === 0) {
      element.categories = [...(batches[0] as { dictionary?: Iterable<unknown> }).dictionary!];
    }
    let [batch, at] = [0, 0];
    return () => {
      while (at === batches[batch].length) [batch, at] = [batch + 1, 0];
      return toCell(batches[batch].at(at++));
    };
  }
  return { rows, open };
}
