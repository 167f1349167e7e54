// Finds where the records of a JSON document are: `{ "meta": {...}, "result": { "rows": [{...}, {...}] } }`.

import { TokenParser, TokenType } from "@streamparser/json";
import { ExactTokenizer } from "./tokens";
import type { HeaderTest } from "../sheet";
import { isLayer } from "./topology";

/** An outermost array of objects or of arrays, which may hold the records. */
export interface RecordList {
  /** The fields that lead to it. There are none if it is the document itself. */
  readonly path: string[];
  /** Whether it has the names that the command is looking for. */
  readonly isNamed: boolean;
  /** The names of its columns, if the document lists them beside it. */
  readonly names?: string[];
}

/** Keys under which a document lists the names of its columns, and those under which it then has its rows. */
const NAMES_KEY = /^(columns?|cols|column_?names|fields|field_?names|headers?|meta)$/i;
const ROWS_MEMBER = /^(data|rows|values|records|results?)$/i;

/** What the first value in some JSON text holds. */
interface Outline {
  readonly lists: { readonly path: string[]; readonly keys: Set<string>; readonly hasArrays: boolean }[];
  /** The keys outside those lists. */
  readonly ownMembers: Set<string>;
  /** The top-level keys that hold a list of anything. */
  readonly listMembers: string[];
  isFollowed: boolean;
}

/** The list that holds the records, or nothing if each top-level value is a record. `start` may end anywhere. */
export function findRecordList(start: string, isHeader: HeaderTest): RecordList | undefined {
  if (start.trimStart().startsWith("[")) return { path: [], isNamed: true };
  const { lists, ownMembers, listMembers, isFollowed } = outline(start);
  const features = lists.find(({ path, keys }) => path.at(-1) === "features" && keys.has("geometry"));
  if (features) return { path: features.path, isNamed: true };
  if (/"type"\s*:\s*"FeatureCollection"/.test(start)) return { path: ["features"], isNamed: true };

  const layers = lists.filter(({ path }) => isLayer(path));
  const layer = layers.find(({ keys }) => isHeader([...keys]));
  if (layers.length > 0) return { path: (layer ?? layers[0]).path, isNamed: layer !== undefined };
  const described = findDescribed(start, lists);
  if (described && !(isFollowed && isHeader([...ownMembers]))) return described;

  const named = lists.find(({ keys }) => isHeader([...keys]));
  // The lists are the columns of a table.
  if (!named && isHeader(listMembers)) return undefined;
  // In a sequence of top-level objects, each is a record, unless they only wrap successive pages of one list.
  if (isFollowed && (!named || isHeader([...ownMembers]))) return undefined;
  const list = named ?? lists.at(0);
  return list && { path: list.path, isNamed: list === named };
}

/** The list whose columns the document describes, as in `{ "columns": ["x", "y"], "data": [[1, 2]] }`. */
function findDescribed(start: string, lists: Outline["lists"]): RecordList | undefined {
  const hasSchema = lists.some(({ path }) => String(path) === "schema,fields");
  const arrays = lists.filter(({ hasArrays }) => hasArrays);
  const candidates = (hasSchema ? lists : arrays).filter(({ path }) => ROWS_MEMBER.test(path.at(-1)!));
  if (candidates.length > 1) return undefined;
  const list = candidates.at(0) ?? (arrays.length === 1 ? arrays[0] : undefined);
  if (!list) return undefined;
  const names = list.hasArrays ? findNames(start, list.path) : undefined;
  // Without a description, the list gets no priority over others that have the wanted names.
  return names || hasSchema ? { path: list.path, isNamed: true, names: names ?? [] } : undefined;
}

/** The names of columns that some JSON text has beside the list at `path`, or in an object beside it. */
export function findNames(text: string, path: readonly string[]): string[] | undefined {
  let names: string[] | undefined;
  const [tokenizer, parser] = [new ExactTokenizer(), new TokenParser()];
  tokenizer.onToken = (token) => parser.write(token);
  parser.onValue = ({ value, key, stack }) => {
    if (!Array.isArray(value) || !NAMES_KEY.test(String(key)) || stack.length > path.length + 1) return;
    if (!path.slice(0, -1).every((step, at) => stack[at + 1]?.key === step)) return;
    const texts = value.map((item) => Object(item).name ?? Object(item).label ?? Object(item).title ?? item);
    if (texts.some((name) => typeof name === "string"))
      names ??= texts.map((name) => (Object(name) === name ? "" : String(name)));
  };
  try {
    tokenizer.write(text);
  } catch {
    // Bad JSON is reported later by the reader, which knows its line.
  }
  return names;
}

/** The path of another list that could equally hold the records. `document` is whole, but for the chosen records. */
export function findRival(document: string, chosen: RecordList, isHeader: HeaderTest): string[] | undefined {
  if (chosen.path.at(-1) === "features" || chosen.names) return undefined;
  const rivals = outline(document).lists.filter(({ path }) => isLayer(path) || !isLayer(chosen.path));
  return rivals.find(({ keys }) => !chosen.isNamed || isHeader([...keys]))?.path;
}

function outline(text: string): Outline {
  const found: Outline = { lists: [], ownMembers: new Set(), listMembers: [], isFollowed: false };
  /** For each open object its latest key, and for each open list null. */
  const open: (string | null)[] = [];
  let keys = found.ownMembers;
  let listDepth = 0;
  let previous: { token: TokenType; value: unknown } | undefined;

  const tokenizer = new ExactTokenizer();
  tokenizer.onToken = ({ token, value }) => {
    found.isFollowed ||= previous !== undefined && open.length === 0;
    if (found.isFollowed) return;
    if (token === TokenType.COLON) {
      keys.add((open[open.length - 1] = String(previous?.value)));
    } else if (token === TokenType.LEFT_BRACE || token === TokenType.LEFT_BRACKET) {
      const path = listDepth === 0 && previous?.token === TokenType.LEFT_BRACKET && open.slice(0, -1);
      if (path && isListPath(path)) {
        found.lists.push({ path, keys: (keys = new Set()), hasArrays: token === TokenType.LEFT_BRACKET });
        listDepth = open.length;
      }
      if (open.length === 1 && token === TokenType.LEFT_BRACKET) found.listMembers.push(open[0]!);
      open.push(token === TokenType.LEFT_BRACE ? "" : null);
    } else if (token === TokenType.RIGHT_BRACE || token === TokenType.RIGHT_BRACKET) {
      if (open.length === listDepth) [keys, listDepth] = [found.ownMembers, 0];
      open.pop();
    }
    previous = { token, value };
  };
  try {
    tokenizer.write(text);
  } catch {
    // Bad JSON is reported later by the reader, which knows its line.
  }
  return found;
}

/** The coordinates of a shape are no records. */
function isListPath(path: (string | null)[]): path is string[] {
  return path.every((key) => key !== null && key !== "coordinates");
}
