// Finds the rows of a table that is one JSON object and has no list of records, as data frames are often saved.

import { Failure, quote } from "../../failure";
import { addLoss } from "../../losses";
import { isFields, type Fields } from "../../cells";
import { orderedFields } from "./tokens";
import { fieldNamesOf } from "./records";
import type { HeaderTest } from "../sheet";

/** The rows of such a table. */
export interface DataFrame {
  readonly rows: unknown[];
  /** The columns in the order of the file, where the rows do not show it. */
  readonly names?: string[];
  readonly description: string;
}

/** For each depth, the keys in the order of the file. An object forgets that order for keys such as "7". */
export type MemberOrder = readonly ReadonlySet<string>[];

/** The deepest keys that may label rows or columns. */
export const MAX_LABEL_DEPTH = 5;

/** Row labels as pandas writes them: numbers, dates, or tuples for an index of several levels. */
const ROW_LABEL = /^-?\d|^\(.*,.*\)$/;

/** A message names no more members than this. */
const NAMED_MEMBERS = 5;

/** The table in a document, or nothing if the document is a single record. */
export function findDataFrame(value: unknown, order: MemberOrder, isHeader: HeaderTest): DataFrame | undefined {
  if (!isFields(value) || order.length === 0 || isGeometry(value)) return undefined;
  const keys = [...order[0]].filter((key) => Object.hasOwn(value, key));
  const lists = keys.filter((key) => Array.isArray(value[key]));
  const objects = keys.filter((key) => isFields(value[key]));
  if (keys.length === 0) return undefined;

  if (String(keys) === "name,index,data" && lists.length === 2) {
    addLoss("lacks the labels of the rows");
    return fromLists({ [String(value.name ?? "")]: value.data }, [String(value.name ?? "")]);
  }
  if (lists.length === keys.length || isHeader(lists)) {
    addLostMembers(keys.filter((key) => !lists.includes(key)));
    return fromLists(value, lists);
  }

  const wrapped = objects.filter((key) => holdsTable(value[key] as Fields, isHeader));
  if (wrapped.length === 1 && !isHeader(keys)) {
    const dataFrame = findDataFrame(value[wrapped[0]], order.slice(1), isHeader);
    if (dataFrame) addLostWrapper(value, wrapped);
    return dataFrame;
  }
  if (objects.length === keys.length) return fromObjects(value as Record<string, Fields>, keys, order, isHeader);

  const isSeries = keys.length > 1 && lists.length + objects.length === 0 && keys.every((key) => /^\d+$/.test(key));
  if (!isSeries) return undefined;
  addLostLabels(keys);
  return { rows: keys.map((key) => [value[key]]), description: "a value for each row" };
}

/** Adds the losses of keeping only the rows at `path`: the object around them, and its other members. */
export function addLostWrapper(document: Fields, path: readonly string[]): void {
  addLoss(`lacks the object around ${quote(path.join("."))}`);
  let fields = document;
  for (const step of path) {
    addLostMembers(Object.keys(fields).filter((key) => key !== step));
    fields = fields[step] as Fields;
  }
}

function addLostMembers(keys: readonly string[]): void {
  const names = keys.slice(0, NAMED_MEMBERS).map((key) => quote(key));
  const more = keys.length > NAMED_MEMBERS ? ` and ${keys.length - NAMED_MEMBERS} more` : "";
  if (keys.length > 0) addLoss(`lacks the ${keys.length > 1 ? "members" : "member"} ${names.join(", ")}${more}`);
}

function addLostLabels(labels: readonly string[]): void {
  if (labels.length > 0) addLoss(`lacks the keys that label the rows, such as ${quote(labels[0])}`);
}

function isGeometry({ type }: Fields): boolean {
  return typeof type === "string" && /^(Topology|Feature)|(Point|LineString|Polygon|Collection)$/.test(type);
}

/** Whether an object has the wanted names, for columns of its own or in the records that it holds. */
function holdsTable(fields: Fields, isHeader: HeaderTest): boolean {
  const values = Object.values(fields);
  const containers = Object.keys(fields).filter((key) => isFields(fields[key]) || Array.isArray(fields[key]));
  return isHeader(containers) || (values.length > 1 && values.every(isFields) && isHeader(fieldNamesOf(values)));
}

/** `{ "x": [1, 2], "y": [3, 4] }` */
function fromLists(fields: Fields, names: string[]): DataFrame {
  const columns = names.map((name) => fields[name] as unknown[]);
  const uneven = columns.findIndex(({ length }) => length !== columns[0].length);
  if (uneven >= 0) {
    const [one, other] = [names[0], names[uneven]].map(quote);
    throw new Failure(
      `The lists ${one} and ${other} look like columns, but differ in length. Save the table as a list of records.`,
    );
  }
  const rows = columns[0].map((_, row) => orderedFields(names.map((name, at) => [name, columns[at][row]])));
  return { rows, names, description: "a list for each column" };
}

/** `{ "x": { "0": 1, "1": 2 } }` or `{ "0": { "x": 1 }, "1": { "x": 2 } }`, which only the names tell apart. */
function fromObjects(
  fields: Record<string, Fields>,
  outer: string[],
  order: MemberOrder,
  isHeader: HeaderTest,
): DataFrame | undefined {
  const parts = outer.map((key) => fields[key]);
  const inner = [...(order[1] ?? [])].filter((key) => parts.some((part) => Object.hasOwn(part, key)));
  const isGrid = parts.every((part) => Object.keys(part).length === inner.length);
  const isLabels = (keys: string[]) => keys.every((key) => ROW_LABEL.test(key));

  let [byColumn, byRow] = [isHeader(outer), isHeader(fieldNamesOf(parts))];
  if (byColumn === byRow) [byColumn, byRow] = [isLabels(inner), isLabels(outer)];
  if (byRow && !byColumn) {
    addLostLabels(outer);
    return { rows: parts, description: "an object for each row" };
  }
  if (byColumn && !byRow && (isGrid || isLabels(inner))) {
    addLostLabels(inner);
    const rows = inner.map((label) => orderedFields(outer.map((name, at) => [name, parts[at][label]])));
    return { rows, names: outer, description: "an object for each column" };
  }
  if (!isGrid || (!isHeader(outer) && isHeader(fieldNamesOf([fields])))) return undefined;
  throw new Failure(
    `The keys such as ${quote(outer[0])} may name rows or columns. Give --by or --columns the names of columns, or save the table as a list of records.`,
  );
}
