// The header of PLY, which lists the elements that follow it and their properties.

import { Failure, quote } from "../../failure";

/** A type of number, and how binary PLY stores it. */
export interface NumberType {
  readonly size: number;
  readonly getter: `get${"Int" | "Uint"}${8 | 16 | 32}` | `getFloat${32 | 64}`;
}

/** A number or, with the type of its length, a list of numbers. */
export interface Property {
  readonly name: string;
  readonly type: NumberType;
  readonly lengthType?: NumberType;
}

/** A kind of record, such as "vertex" or "face". */
export interface Element {
  readonly name: string;
  readonly count: number;
  readonly properties: Property[];
}

/** The elements in the order of the file, and the one among them that holds the vertices. */
export interface Header {
  readonly elements: Element[];
  readonly vertex: Element;
}

const TYPES: [names: string[], type: NumberType][] = [
  [["char", "int8"], { size: 1, getter: "getInt8" }],
  [["uchar", "uint8"], { size: 1, getter: "getUint8" }],
  [["short", "int16"], { size: 2, getter: "getInt16" }],
  [["ushort", "uint16"], { size: 2, getter: "getUint16" }],
  [["int", "int32"], { size: 4, getter: "getInt32" }],
  [["uint", "uint32"], { size: 4, getter: "getUint32" }],
  [["float", "float32"], { size: 4, getter: "getFloat32" }],
  [["double", "float64"], { size: 8, getter: "getFloat64" }],
];

/** The last line of a header. */
export const END_OF_HEADER = /^[ \t]*end_header[ \t]*(\r\r?\n|\n|\r|$)/m;

/** Reads the lines above "end_header". */
export function parseHeader(lines: string[]): Header {
  const elements: Element[] = [];
  lines.forEach((text, at) => {
    const [keyword, ...words] = text.trim().split(/\s+/);
    if (keyword !== "element" && keyword !== "property") return;
    const property = keyword === "property" && parseProperty(words);
    if (property && elements.length > 0) elements.at(-1)!.properties.push(property);
    else if (keyword === "element" && words.length === 2 && /^\d+$/.test(words[1])) {
      elements.push({ name: words[0], count: Number(words[1]), properties: [] });
    } else throw new Failure(`line ${at + 1}: ${quote(text)} is not valid in the header of PLY. Correct it.`);
  });
  const [vertex, rival] = elements.filter(({ name, properties }) => name === "vertex" && properties.length > 0);
  if (!vertex || rival) throw new Failure('The header of PLY must describe one element "vertex".');
  return { elements: elements.filter(({ count, properties }) => count > 0 && properties.length > 0), vertex };
}

function parseProperty(words: string[]): Property | undefined {
  const isList = words[0] === "list";
  const [lengthType, type] = isList ? [typeOf(words[1]), typeOf(words[2])] : [undefined, typeOf(words[0])];
  const name = words.slice(isList ? 3 : 1).join(" ");
  return type && name && (lengthType || !isList) ? { name, type, lengthType } : undefined;
}

function typeOf(name: string): NumberType | undefined {
  return TYPES.find(([names]) => names.includes(name))?.[1];
}
