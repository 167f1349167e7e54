// Writes the TypeScript side of a module of kernels, so that no signature, layout or constant is copied by hand.

import { ElementKind } from "assemblyscript";

/** For each type of the kernels, the heap of scratch memory that holds it, where the name differs. */
const HEAPS = { bool: "u8", i8: "u8", v128: "u8", i16: "u16", usize: "u32", i64: "u64" };

/** The source of build/NAME.ts, from the compiler's model of the program and the bytes that it wrote. */
export function writeBindings(name, program, bytes) {
  const structs = new Set();

  /** How a value crosses to JavaScript. A class other than `Ptr` is a structure in scratch memory. */
  const hostType = (type, boolean = "boolean") => {
    const reference = type.getClass();
    if (!reference) return { void: "void", bool: boolean, u64: "bigint", i64: "bigint" }[type] ?? "number";
    if (reference.prototype.name === "Ptr") return `Ptr<"${heapOf(reference.typeArguments[0])}">`;
    structs.add(reference);
    return `Ptr<"${reference.name}">`;
  };

  const values = readGlobals(bytes, name === "shared");
  const kernels = [];
  const constants = [];
  for (const [key, element] of distinctExports(program.filesByName.get(`assembly/${name}`))) {
    if (element.kind === ElementKind.FunctionPrototype) {
      const { parameterTypes, returnType } = program.resolver.resolveFunction(element, null).signature;
      const names = element.declaration.signature.parameters.map((parameter) => parameter.name.text);
      const parameters = parameterTypes.map((type, index) => `${names[index]}: ${hostType(type)}`);
      kernels.push(`  ${key}(${parameters.join(", ")}): ${hostType(returnType, "0 | 1")};`);
    } else if (element.kind === ElementKind.Global) {
      constants.push(`export const ${key} = ${literalOf(values[key].value, element.type)};`);
    } else if (element.kind === ElementKind.ClassPrototype) {
      structs.add(program.resolver.resolveClass(element, null));
    }
  }

  // A structure's fields may name further structures, which this loop then reaches too.
  const layouts = [];
  for (const struct of structs) {
    const fields = [...struct.members.values()].map(({ instance }) => instance).filter((member) => member?.isField);
    // A class with methods alone only names an address, and JavaScript never writes one.
    if (fields.length === 0) continue;
    const types = fields.map((field) => `${field.name}${isOptional(field) ? "?" : ""}: ${hostType(field.type)}`);
    const places = fields.map((field) => `${field.name}: ["${heapOf(field.type)}", ${field.memoryOffset}]`);
    layouts.push(`export const ${struct.name}: Struct<"${struct.name}", { ${types.join("; ")} }> =`);
    layouts.push(`  { bytes: ${struct.nextMemoryOffset}, fields: { ${places.join(", ")} },`);
    layouts.push(`    write(scratch, block, values) {\n${fields.map(storeOf).join("\n")}\n    } };`);
  }

  return `// Generated from assembly/${name}.ts.
import { defineKernels } from "../src/wasm/kernels";
import type { Ptr${layouts.length > 0 ? ", Struct" : ""} } from "../src/wasm/pointer";
import code from "./${name}.wasm";

export interface Kernels {\n${kernels.join("\n")}\n}

export const ${name.replace(/s$/, "")}Kernels = /* @__PURE__ */ defineKernels<Kernels>(code);
${[...constants, ...layouts].join("\n")}
`;
}

/** A field that is declared with a value, which must be 0, may be left out when the structure is written. */
function isOptional(field) {
  return field.prototype.initializerNode !== null;
}

/** One plain store for each field. A loop over the layout would cost a small call a third of its time. */
function storeOf(field) {
  const heap = heapOf(field.type);
  const value = `values.${field.name}${isOptional(field) ? ` ?? ${heap === "u64" ? "0n" : "0"}` : ""}`;
  const stored = String(field.type) === "bool" ? `Number(${value})` : value;
  return `      scratch.${heap}.all[(block + ${field.memoryOffset}) / ${heap.slice(1) / 8}] = ${stored};`;
}

function heapOf(type) {
  return type.getClass() ? "u32" : (HEAPS[type] ?? String(type));
}

/** The compiler would let one of two kernels with the same name win in silence, and a pool would then call the wrong one. */
function distinctExports(file) {
  const all = exportsOf(file);
  const byName = new Map(all);
  const clash = all.find(([key, element]) => byName.get(key) !== element);
  if (clash) throw new Error(`${file.name} exports two things named ${clash[0]}. Rename one.`);
  return byName;
}

/** A file's exports, with those that it passes on through `export *`. */
function exportsOf(file) {
  return [...(file.exports ?? []), ...(file.exportsStar ?? []).flatMap(exportsOf)];
}

/** Starts the module to read its constants. It must hold no static data, since all modules share one memory. */
function readGlobals(bytes, shared) {
  const memory = new WebAssembly.Memory({ initial: 1, maximum: 1, shared });
  const host = { pow: Math.pow, asin: Math.asin, findPassing: () => 0 };
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(bytes), { env: { memory }, host });
  if (new Uint8Array(memory.buffer).some(Boolean)) throw new Error("Kernels must have no static data.");
  return exports;
}

/** Wasm hands over all integers as signed. */
function literalOf(value, type) {
  if (typeof value === "bigint") return `${type.isUnsignedIntegerValue ? BigInt.asUintN(64, value) : value}n`;
  return type.isUnsignedIntegerValue ? value >>> 0 : value;
}
