// The XML files in a workbook, as a stream of elements and text.

import { Parser } from "saxen";
import { quote } from "../../failure";
import { checkWorkbookHeap, checkWorkbookText } from "../../limits";
import { damage, unpack, type Entry } from "./zip";

/** Values are as the file spells them. `decodeEntities` gives their text. */
export type Attributes = Record<string, string | undefined>;

/** Elements come without their prefix, so that any prefix serves, and so do the namespaces of strict OOXML. */
export interface Visitor {
  open(name: string, attributes: () => Attributes, parent?: string): void;
  /** `text` is what the element holds after its last child. */
  close?(name: string, text: string, parent?: string): void;
}

/** Far deeper than any workbook goes. */
const MAX_DEPTH = 100;

const ENTITIES: Attributes = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };
const MAX_CODE_POINT = 0x10ffff;

/** Visits a file a piece at a time, and pauses after each, so that the caller can pass on what it has gathered. */
export function* visitInSteps(entry: Entry, visitor: Visitor): Generator<void> {
  const refuse = (cause: string) => {
    throw damage(`${quote(entry.name)} is not valid XML (${cause})`);
  };
  const path: string[] = [];
  let [text, sinceElement] = ["", 0];
  const parser = new Parser()
    .on("openTag", (tag, attributes) => {
      const name = tag.slice(tag.indexOf(":") + 1);
      visitor.open(name, attributes, path.at(-1));
      if (path.push(name) > MAX_DEPTH) refuse("it is nested too deep");
      text = "";
      sinceElement = 0;
    })
    .on("closeTag", () => {
      const name = path.pop()!;
      visitor.close?.(name, text, path.at(-1));
      text = "";
    })
    .on("text", (raw) => (text += decodeEntities(withLineFeeds(raw))))
    .on("cdata", (raw) => (text += withLineFeeds(raw)))
    .on("attention", () => refuse("it declares a document type"))
    .on("warn", ({ message }) => refuse(message))
    .on("error", ({ message }) => refuse(message));

  // saxen misreads a tag that is cut after a ">" in an attribute, so each piece ends before a tag.
  let rest = "";
  for (const piece of decode(entry)) {
    checkWorkbookText(sinceElement);
    sinceElement += piece.length;
    const cut = piece.lastIndexOf("<");
    if (cut >= 0) parser.write(rest + piece.slice(0, cut));
    rest = cut >= 0 ? piece.slice(cut) : rest + piece;
    yield;
  }
  parser.write(rest).end();
  yield;
}

/** Visits a file whose content is kept in memory. */
export function visit(entry: Entry, visitor: Visitor): void {
  checkWorkbookHeap(entry.size);
  const steps = visitInSteps(entry, visitor);
  while (!steps.next().done);
}

/** saxen's own decoder garbles characters past U+FFFF, such as emoji. */
export function decodeEntities(text = ""): string {
  if (!text.includes("&")) return text;
  return text.replace(/&(?:#(\d+|x[\da-fA-F]+)|(amp|lt|gt|quot|apos));/g, (entity, digits, name) => {
    const code = Number(`0${digits}`);
    return name ? ENTITIES[name]! : code <= MAX_CODE_POINT ? String.fromCodePoint(code) : entity;
  });
}

/** XML reads every line end as a line feed. */
function withLineFeeds(text: string): string {
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

function* decode(entry: Entry): Generator<string> {
  let decoder: TextDecoder | undefined;
  for (const bytes of unpack(entry)) {
    const encoding = bytes[0] === 0xff || bytes[1] === 0 ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
    decoder ??= new TextDecoder(encoding, { fatal: true });
    try {
      yield decoder.decode(bytes, { stream: true });
    } catch {
      throw damage(`${quote(entry.name)} is not valid ${decoder.encoding.toUpperCase()}`);
    }
  }
}
