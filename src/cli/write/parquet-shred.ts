// Splits cells into the values and levels that Parquet stores for each leaf of a column's type, as Dremel does.

import type { SchemaElement, SchemaTree } from "hyparquet";
import { unconvertDecimal, unconvertFloat16 } from "hyparquet-writer/src/unconvert.js";
import { Failure, quote } from "../failure";
import { Scalar, type Decimal, type Fields } from "../cells";
import { isWrapper, logicalTypeOf } from "../read/parquet/types";

/** The entries of one leaf. Where a value is null, its definition level tells how deep the null lies. */
export interface Stripe {
  readonly values: unknown[];
  readonly definitionLevels: number[];
  readonly repetitionLevels: number[];
}

/** Adds a value, given the definition level reached above it and the repetition level at which it starts. */
type Add = (value: any, definition: number, repetition: number) => void;

/** The stripes of a column, in the order of its leaves. */
export function shred(column: SchemaTree, cells: readonly unknown[]): Stripe[] {
  const stripes: Stripe[] = [];

  /** `depth` is the number of repeated nodes above this one. */
  function adder(node: SchemaTree, depth: number, parent?: SchemaTree): Add {
    const { repetition_type: kind } = node.element;
    const first = stripes.length;
    const add =
      node.children.length > 0 ? groupAdder(node, depth + Number(kind === "REPEATED"), parent) : leafAdder(node);
    if (kind === "REQUIRED") return add;
    const below = stripes.slice(first);
    return (value, definition, repetition) => {
      if (value === null || value === undefined || (kind === "REPEATED" && value.length === 0)) {
        for (const stripe of below) push(stripe, null, definition, repetition);
      } else if (kind === "REPEATED") {
        for (let at = 0; at < value.length; at++) add(value[at], definition + 1, at === 0 ? repetition : depth + 1);
      } else add(value, definition + 1, repetition);
    };
  }

  function groupAdder(node: SchemaTree, depth: number, parent?: SchemaTree): Add {
    const adders = node.children.map((child) => adder(child, depth, node));
    if (isWrapper(node, parent)) return adders[0];
    return (fields: Fields, definition, repetition) => {
      node.children.forEach(({ element }, at) => adders[at](fields[element.name], definition, repetition));
    };
  }

  function leafAdder({ element }: SchemaTree): Add {
    const stripe: Stripe = { values: [], definitionLevels: [], repetitionLevels: [] };
    stripes.push(stripe);
    const store = storer(element, column.element.name);
    return (cell, definition, repetition) => push(stripe, store(cell), definition, repetition);
  }

  const add = adder(column, 0);
  for (const cell of cells) add(cell, 0, 0);
  return stripes;
}

function push(stripe: Stripe, value: unknown, definition: number, repetition: number): void {
  stripe.values.push(value);
  stripe.definitionLevels.push(definition);
  stripe.repetitionLevels.push(repetition);
}

/** The inverse of `cellMaker`, except that text stays a string. */
function storer(element: SchemaElement, name: string): (cell: any) => unknown {
  const logical = logicalTypeOf(element);
  const isUnsigned = logical?.type === "INTEGER" && !logical.isSigned;
  const refuse = (value: unknown): never => {
    throw new Failure(
      `${value} in column ${quote(name)} does not fit Parquet's ${element.type}. Write another format.`,
    );
  };
  if (logical?.type === "FLOAT16") return unconvertFloat16;
  // The library spells a zero of no fixed length as no bytes at all, which other readers refuse.
  if (logical?.type === "DECIMAL") {
    const { type, type_length } = element;
    return ({ unscaled }: Decimal) =>
      type === "BYTE_ARRAY" && !unscaled ? new Uint8Array(1) : unconvertDecimal({ name, type, type_length }, unscaled);
  }
  switch (element.type) {
    case "INT64":
      return (cell) => {
        const integer = BigInt(unwrap(cell));
        const bits = BigInt.asIntN(64, integer);
        return isUnsigned || bits === integer ? bits : refuse(integer);
      };
    case "INT32":
      return (cell) => unwrap(cell) | 0;
    case "DOUBLE":
      return (cell) => (typeof cell !== "bigint" || isExactFloat(cell) ? Number(cell) : refuse(cell));
    default:
      return unwrap;
  }
}

function unwrap(cell: any): any {
  return cell instanceof Scalar ? cell.stored : cell;
}

/** Whether a 64-bit float holds the integer without rounding. */
export function isExactFloat(integer: bigint): boolean {
  const float = Number(integer);
  return Number.isFinite(float) && BigInt(float) === integer;
}
