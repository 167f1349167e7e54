// The text of cells, which is either in the sheet or in a table that all sheets share.

import { visit } from "./xml";
import type { Entry } from "./zip";

/** Whether an element that has just closed is a piece of a cell's text. A phonetic guide (`rPh`) is not. */
export function isTextRun(name: string, parent?: string): boolean {
  return name === "t" && parent !== "rPh";
}

/** A character that XML cannot hold is spelled as `_x000D_`, and the underscore of such a text as `_x005F_`. */
export function unescapeText(text: string): string {
  if (!text.includes("_x")) return text;
  return text.replace(/_x([\da-fA-F]{4})_/g, (_, digits) => String.fromCharCode(parseInt(digits, 16)));
}

/** The shared table, in which cells find their text by its position. */
export function readSharedStrings(entry: Entry): string[] {
  const strings: string[] = [];
  visit(entry, {
    open(name) {
      if (name === "si") strings.push("");
    },
    close(name, text, parent) {
      if (isTextRun(name, parent)) strings[strings.length - 1] += unescapeText(text);
    },
  });
  return strings;
}
