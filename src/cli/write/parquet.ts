// Writes a table as Parquet, a row group at a time.

import { deserialize, serialize } from "node:v8";
import { parquetSchema, type SchemaTree } from "hyparquet";
import { Failure, quote } from "../failure";
import { limits } from "../limits";
import { addLoss } from "../losses";
import { isFields, Scalar } from "../cells";
import { isTyped, type ColumnType } from "../read/sheet";
import { Spool } from "../spool";
import { distinctNames } from "./names";
import { encodeFile } from "./parquet-file";
import { LooseColumn, TEXT_TYPE, type LooseCell } from "./parquet-loose";
import { metadataOf } from "./parquet-metadata";
import { shred, type Stripe } from "./parquet-shred";
import { isComputed, type Column, type Table } from "./table";

/** A row group ends when its cells take about this much memory, if it has not reached its most rows by then. */
const GROUP_BYTES = 2 ** 26;
const CELL_BYTES = 16;

/** The bytes of a Parquet file that holds the table. */
export async function* parquetBytes(table: Table): AsyncGenerator<Uint8Array> {
  if (table.columns.length === 0) throw new Failure("The result has no columns, and Parquet needs one.");
  const names = distinctNames(table.columns);
  const plans = table.columns.map((column) => declaredType(column) ?? new LooseColumn());
  if (table.source) addRenameLoss(table.columns, names);
  const typeOf = (at: number) => {
    const plan = plans[at];
    const [top, ...nested] = plan instanceof LooseColumn ? [{ name: "", ...plan.type }] : plan;
    const type = [{ repetition_type: "OPTIONAL", ...top, name: names[at] } as const, ...nested];
    return table.source ? type : detached(type);
  };
  const shredColumn = (cells: unknown[], at: number) => shred(treeOf(typeOf(at)), cells);

  // A loose column's type is known only after its last cell, and until then the groups wait in a file.
  let groups = mapColumns(gather(table), (cells, at) => {
    const plan = plans[at];
    return plan instanceof LooseColumn ? cells.map((cell) => plan.see(cell)) : shredColumn(cells, at);
  });
  if (plans.some((plan) => plan instanceof LooseColumn)) groups = afterAll(groups);
  const stripes = mapColumns(groups, (held, at) => {
    const plan = plans[at];
    if (!(plan instanceof LooseColumn)) return held as Stripe[];
    const cells = (held as LooseCell[]).map((cell) => plan.settle(cell));
    return shredColumn(cells, at);
  });
  yield* encodeFile(
    stripes,
    () => plans.map((_, at) => treeOf(typeOf(at))),
    (types, rows) => metadataOf(table, types, rows),
  );
}

function addRenameLoss(columns: readonly Column[], names: string[]): void {
  const at = columns.findIndex(({ name }, at) => name !== names[at]);
  if (at >= 0) addLoss(`calls column ${quote(columns[at].name)} ${quote(names[at])}`);
}

/** The type of a column, unless only its cells can tell. Text stays text, since "007" is no 7. */
function declaredType(column: Column): ColumnType | undefined {
  const { name } = column;
  if (isComputed(column)) return [{ name, type: column.holds === "integers" ? "INT64" : "DOUBLE" }];
  const { sheet } = column;
  if (!sheet.typeOf) return isTyped(sheet) || sheet.format === "xlsx" ? undefined : [{ name, ...TEXT_TYPE }];
  const type = sheet.typeOf(column.column);
  if (type.some(({ logical_type: logical }) => logical && (!logical.type || logical.type === "FILE"))) {
    throw new Failure(`Column ${quote(name)} has a Parquet type too new to be written. Leave it out.`);
  }
  return type;
}

/** The type of a column apart from its rows. It may hold nulls, and has no field ids, since it may come twice. */
function detached([top, ...nested]: ColumnType): ColumnType {
  const repetition_type = top.repetition_type === "REPEATED" ? "REPEATED" : "OPTIONAL";
  return [{ ...top, repetition_type } as const, ...nested].map((element) => ({
    ...element,
    field_id: undefined,
    categories: undefined,
  }));
}

function treeOf(type: ColumnType): SchemaTree {
  return parquetSchema({ schema: [...type] });
}

/** Turns rows into groups, each with the cells of each column. */
async function* gather({ columns, batches }: Table): AsyncGenerator<unknown[][]> {
  const empty = () => columns.map((): unknown[] => []);
  let [group, bytes] = [empty(), 0];
  for await (const rows of batches) {
    for (const row of rows) {
      for (let at = 0; at < group.length; at++) {
        group[at].push(row[at]);
        bytes += sizeOf(row[at]);
      }
      if (group[0].length < limits.writtenGroupRows && bytes < GROUP_BYTES) continue;
      yield group;
      [group, bytes] = [empty(), 0];
    }
  }
  if (group[0].length > 0) yield group;
}

function sizeOf(cell: unknown): number {
  if (typeof cell === "string" || cell instanceof Uint8Array) return CELL_BYTES + cell.length;
  if (cell instanceof Scalar) return CELL_BYTES + sizeOf(cell.stored);
  if (!Array.isArray(cell) && !isFields(cell)) return CELL_BYTES;
  return Object.values(cell).reduce((bytes: number, part) => bytes + sizeOf(part), CELL_BYTES);
}

async function* mapColumns<From, To>(groups: AsyncIterable<From[]>, map: (column: From, at: number) => To) {
  for await (const group of groups) yield group.map(map);
}

/** Gives the first item only when the last has been made. All but the last wait in a temporary file. */
async function* afterAll<Item>(items: AsyncIterable<Item>): AsyncGenerator<Awaited<Item>, void, unknown> {
  const lengths: number[] = [];
  let spool: Spool | undefined;
  let last: Item | undefined;
  for await (const item of items) {
    if (last) {
      const bytes = serialize(last);
      (spool ??= new Spool()).append(bytes);
      lengths.push(bytes.length);
    }
    last = item;
  }
  let position = 0;
  for (const length of lengths) {
    yield deserialize(spool!.readAt(position, length));
    position += length;
  }
  if (last) yield last;
}
