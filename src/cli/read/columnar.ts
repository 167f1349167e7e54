// What Parquet and Arrow have in common: typed columns, stored in groups of rows.

import { closeSync, openSync, readSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { Failure, quote } from "../failure";
import { isRefusedMemory } from "../memory";
import type { Fields } from "../cells";
import { WGS_84, type ReferenceSystem } from "./crs";
import { systemOf } from "./geoparquet";
import { SAMPLE_ROWS, type Batch, type ColumnType, type GeometryColumn, type Metadata, type Sheet } from "./sheet";

type Format = "Parquet" | "Arrow";

/** A row group or a record batch. */
export interface Group {
  readonly rows: number;
  /** Starts to decode a column. Each call of the result gives the next cell. */
  readonly open: (column: number) => () => unknown;
}

/** A file whose schema has been read. */
export interface ColumnarFile {
  readonly format: Format;
  readonly names: readonly string[];
  /** The type of each column. An Arrow column has none if no Parquet type matches it. */
  readonly types: readonly (ColumnType | undefined)[];
  readonly metadata: Metadata;
  readonly groups: () => Iterable<Group>;
}

/** Batches are small, so that they are freed before the garbage collector has to move them. */
const BATCH_ROWS = 2048;

/** A column of the sheet: one of the file's, or a field that is so many `keys` deep in one. */
interface Source {
  readonly name: string;
  readonly type: ColumnType | undefined;
  readonly column: number;
  readonly keys: readonly string[];
}

/** The rows of a file. Fields of structs get columns too, such as "location.lat". Only selected ones are decoded. */
export function toSheet(file: ColumnarFile): Sheet {
  const own = file.names.map((name, column): Source => ({ name, type: file.types[column], column, keys: [] }));
  const fields = own.flatMap(fieldsOf).filter(({ name }) => !file.names.includes(name));
  const sources = [...own, ...fields];
  let selected = [...sources.keys()];
  const sample: unknown[][] = [];
  for (const { rows } of readRows(file, sources, selected, SAMPLE_ROWS)) {
    if (sample.push(...rows.slice(0, SAMPLE_ROWS - sample.length)) === SAMPLE_ROWS) break;
  }
  async function* batches(): AsyncGenerator<Batch> {
    for (const batch of readRows(file, sources, selected, BATCH_ROWS)) {
      yield batch;
      // Decoding never waits, so without this Ctrl-C would not be heard.
      await setImmediate();
    }
  }
  const geometries = geometriesOf(sources);
  let system: ReferenceSystem | undefined = geometries[0]?.system;
  return {
    format: file.format,
    names: sources.map(({ name }) => name),
    maxCells: Infinity,
    sample,
    batches: batches(),
    ownColumns: fields.length > 0 ? () => [...own.keys()] : undefined,
    select: (columns) => void (selected = columns.filter((at) => at in sources)),
    typeOf: (at) => sources[at].type ?? refuseType(sources[at].name),
    metadata: file.metadata,
    geometries,
    useSystem: (chosen) => void (system = chosen),
    crs: () => (system?.id === WGS_84 ? undefined : (system?.id ?? (system?.projJson?.name as string | undefined))),
  };
}

function geometriesOf(sources: Source[]): GeometryColumn[] {
  const found = sources.flatMap(({ type }, column) => {
    const system = type && systemOf(type[0]);
    const fieldAt = (axis: string) => sources.findIndex((field) => field.column === column && field.keys[0] === axis);
    return system ? { column, system, axes: ["x", "y", "z"].map(fieldAt).filter((at) => at >= 0) } : [];
  });
  const rank = ({ column }: GeometryColumn) => Number(!sources[column].type![0].isPrimary);
  return found.sort((one, other) => rank(one) - rank(other));
}

/** Refuses a struct with two fields of one name, since a cell could hold only one of them. */
export function checkFieldNames(struct: string, fields: readonly string[]): void {
  const seen = new Set<string>();
  for (const name of fields) {
    if (seen.has(name))
      throw new Failure(`The struct ${quote(struct)} has two fields named ${quote(name)}. Rename one.`);
    seen.add(name);
  }
}

/** The fields of a struct, and theirs. A list or a map has a converted type, or is repeated. */
function fieldsOf({ name, type, column, keys }: Source): Source[] {
  if (!type || type[0].converted_type || type[0].logical_type || type[0].repetition_type === "REPEATED") return [];
  const fields: Source[] = [];
  for (let start = 1, end = 1; start < type.length; start = end) {
    for (let open = 1; open > 0; open--) open += type[end++].num_children ?? 0;
    const key = type[start].name;
    const field = { name: `${name}.${key}`, type: type.slice(start, end), column, keys: [...keys, key] };
    fields.push(field, ...fieldsOf(field));
  }
  return fields;
}

function refuseType(name: string): never {
  throw new Failure(
    `Parquet has no type for column ${quote(name)}, as for any duration or interval. Leave it out, or write another format.`,
  );
}

function* readRows(file: ColumnarFile, sources: Source[], selected: number[], batchRows: number) {
  const columns = [...new Set(selected.map((at) => sources[at].column))];
  const fields = selected.filter((at) => sources[at].keys.length > 0);
  let first = 0;
  try {
    for (const group of file.groups()) {
      if (group.rows === 0) continue;
      const readers = columns.map(group.open);
      for (const end = first + group.rows; first < end;) {
        const batch: Batch<unknown[]> = { rows: [], lines: [] };
        for (let row = first; row < Math.min(end, first + batchRows); row++) {
          const cells = Array<unknown>(sources.length);
          for (let at = 0; at < columns.length; at++) cells[columns[at]] = readers[at]();
          for (const at of fields) cells[at] = sources[at].keys.reduce(fieldOf, cells[sources[at].column]);
          batch.rows.push(cells);
          batch.lines.push(row);
        }
        first += batch.rows.length;
        yield batch;
      }
    }
  } catch (error) {
    throw asDamage(error, file.format, ` at or after row ${first}`);
  }
}

function fieldOf(struct: unknown, key: string): unknown {
  return struct && (struct as Fields)[key];
}

/** Blames the file for an error of a decoder, since decoders meet bad bytes with errors of any kind. */
export function asDamage(error: unknown, format: Format, place = ""): unknown {
  if (error instanceof Failure || !(error instanceof Error) || "syscall" in error || isRefusedMemory(error))
    return error;
  return new Failure(`The ${format} file is cut off or damaged${place} (${error.message}). Copy or export it again.`);
}

/** Stops at damage that a decoder would pass over. `asDamage` words the message. */
export function ensure(isSound: unknown, fault: string): asserts isSound {
  if (!isSound) throw new Error(fault);
}

/** Some bytes of a file, in a buffer of their own, so that they are aligned and no decoder can read past them. */
export function readRange(path: string, start: number, length: number): Buffer {
  ensure(start >= 0 && length >= 0, "an offset is negative");
  const bytes = Buffer.allocUnsafeSlow(length);
  const file = openSync(path, "r");
  try {
    for (let filled = 0; filled < length;) {
      const count = readSync(file, bytes, filled, length - filled, start + filled);
      ensure(count > 0, "it ends too soon");
      filled += count;
    }
  } finally {
    closeSync(file);
  }
  return bytes;
}
