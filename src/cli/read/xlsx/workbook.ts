// Finds the parts of a workbook by their relationships, and reads what all of its sheets share.

import { posix } from "node:path";
import { unescape as unescapeUrl } from "node:querystring";
import { Failure, quote } from "../../failure";
import { checkWorkbookSize } from "../../limits";
import { readTimeKinds, type TimeKind } from "./dates";
import { readSharedStrings, unescapeText } from "./strings";
import { decodeEntities, visit } from "./xml";
import { damage, listEntries, type Entry } from "./zip";

/** What it takes to read the cells of any sheet. */
export interface Workbook {
  readonly tabs: Tab[];
  readonly strings: string[];
  readonly timeKinds: (TimeKind | undefined)[];
  readonly isFrom1904: boolean;
}

/** A sheet as the workbook lists it. */
export interface Tab {
  readonly name: string;
  /** Counts the sheet toward the limit on size. A module of macros has no part. */
  readonly claimPart: () => Entry | undefined;
}

interface Relationship {
  readonly id?: string;
  /** The last word of its type, which is the same in strict OOXML. */
  readonly type: string;
  readonly path: string;
}

/** Reads all but the sheets. */
export function readWorkbook(file: string): Workbook {
  const parts = new Parts(file);
  const path = parts.relationshipsOf("").find(({ type }) => type === "officeDocument")?.path ?? "xl/workbook.xml";
  if (path.endsWith(".bin") || parts.has("xl/workbook.bin")) throw refusal("a binary workbook (xlsb)");
  const related = parts.relationshipsOf(path);
  const paths = new Map(related.map(({ id, path }) => [id, path]));

  const tabs: Tab[] = [];
  let isFrom1904 = false;
  if (parts.has(path)) {
    visit(parts.claim(path), {
      open(name, attributes, parent) {
        if (name === "workbookPr") isFrom1904 ||= ["1", "true"].includes(attributes().date1904 ?? "");
        if (name !== "sheet" || parent !== "sheets") return;
        const id = Object.entries(attributes()).find(([key]) => key.endsWith(":id"))?.[1];
        const title = unescapeText(decodeEntities(attributes().name));
        if (id && !paths.has(id)) throw damage(`the sheet ${quote(title)} is missing`);
        tabs.push({ name: title, claimPart: () => (id ? parts.claim(paths.get(id)!) : undefined) });
      },
    });
  }
  if (tabs.length === 0) throw refusal("a zip archive or Office file, but no workbook");

  function readList<Item>(wanted: string, read: (entry: Entry) => Item[]): Item[] {
    const listed = related.find(({ type }) => type === wanted)?.path;
    const found = listed ?? posix.join(posix.dirname(path), `${wanted}.xml`);
    // Some writers list a part that they leave out. A cell that needs it is refused.
    return parts.has(found) ? read(parts.claim(found)) : [];
  }
  const [strings, timeKinds] = [readList("sharedStrings", readSharedStrings), readList("styles", readTimeKinds)];
  return { tabs, strings, timeKinds, isFrom1904 };
}

/** The files in the archive, with a count of how much those that are read unpack to. */
class Parts {
  private readonly entries: Map<string, Entry>;
  private size = 0;
  private packedSize = 0;

  constructor(file: string) {
    this.entries = new Map(listEntries(file).map((entry) => [normalizePath(entry.name), entry]));
  }

  has(path: string): boolean {
    return this.entries.has(normalizePath(path));
  }

  claim(path: string): Entry {
    const entry = this.entries.get(normalizePath(path));
    if (!entry) throw damage(`${quote(path)} is missing`);
    checkWorkbookSize((this.size += entry.size), (this.packedSize += entry.packedSize));
    return entry;
  }

  /** The parts that one points to. The archive itself has the path "". */
  relationshipsOf(source: string): Relationship[] {
    const folder = posix.dirname(source);
    const list = posix.join(folder, "_rels", `${posix.basename(source)}.rels`);
    const found: Relationship[] = [];
    if (!this.has(list)) return found;
    visit(this.claim(list), {
      open(name, attributes) {
        if (name !== "Relationship") return;
        const { Id: id, Type = "", Target } = attributes();
        const target = decodeEntities(Target).replaceAll("\\", "/");
        found.push({ id, type: posix.basename(Type), path: posix.resolve("/", folder, target) });
      },
    });
    return found;
  }
}

/** The name of a part is a URL path in which case does not matter. Writers differ in how they spell it. */
function normalizePath(path: string): string {
  return unescapeUrl(posix.resolve("/", path.replaceAll("\\", "/"))).toLowerCase();
}

function refusal(format: string): Failure {
  return new Failure(`The input is ${format}. Save the table as xlsx or CSV.`);
}
