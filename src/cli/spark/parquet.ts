// Has Spark open Parquet: every file of a folder, whatever the types of the columns that the job does not use.

import { asyncBufferFromFile, parquetMetadataAsync, parquetSchema } from "hyparquet";
import type { AsyncBuffer, SchemaTree } from "hyparquet";
import { asDamage } from "../read/columnar";
import { logicalTypeOf } from "../read/parquet/types";
import { toLocalPath, toPattern } from "./paths";
import { literal, type Session } from "./session";

/** The names of the columns, and their types in Spark SQL. */
export interface Schema {
  readonly names: string[];
  readonly types: string[];
}

/** Spark's integers, by their bits. It has no unsigned ones, and reads those as the next wider type. */
const INTEGERS: Record<number, string> = { 8: "tinyint", 16: "smallint", 32: "int", 64: "bigint", 128: "decimal(20)" };
const PLAIN_TYPES: Record<string, string> = { INT32: "int", INT64: "bigint", FLOAT: "float", DOUBLE: "double" };
const MAX_PRECISION = 38;

/** Makes the view `input`, given the view `files`. `path` is a literal. */
export async function openParquet(session: Session, path: string): Promise<Schema> {
  // Spark's usual search turns folders such as year=2024 into columns, but passes over files that lie elsewhere.
  const canSearch = await session.attempt(`CREATE TEMP VIEW partitions USING binaryFile OPTIONS (path ${path})`);
  const missesFiles = !canSearch || (await session.count("partitions")) < (await session.count("files"));
  const source = `USING parquet OPTIONS (path ${path}, recursiveFileLookup ${missesFiles})`;

  // Spark refuses a whole file for one type that it lacks, such as a time in nanoseconds, unless it is given a schema.
  const declared = (await session.attempt(`CREATE TEMP VIEW named ${source}`)) ? [] : await readColumns(session);
  if (declared.length > 0) {
    // A column of any other type is never read, so it only keeps its place.
    const fields = declared.map((node) => `${identifier(node.element.name)} ${sparkTypeOf(node) ?? "binary"}`);
    await session.run(`EXECUTE IMMEDIATE ${literal(`CREATE TEMP VIEW named (${fields.join(", ")}) ${source}`)}`);
  }
  const [{ columns }] = await session.run<{ columns: { name: string; type: { name: string } }[] }>(
    "DESCRIBE EXTENDED named AS JSON",
  );
  const aliases = columns.map((_, column) => `c${column}`).join(", ");
  await session.run(`CREATE TEMP VIEW input AS SELECT * FROM named AS renamed(${aliases})`);
  const types = columns.map(({ name, type }) => {
    const node = declared.find(({ element }) => element.name === name);
    return node && !sparkTypeOf(node) ? parquetTypeOf(node) : type.name;
  });
  return { names: columns.map(({ name }) => name), types };
}

/** The columns that the smallest file declares. Spark passes over empty files. */
async function readColumns(session: Session): Promise<SchemaTree[]> {
  const [{ path, length }] = await session.query<{ path: string; length: number }>(
    "SELECT path, length FROM files ORDER BY length = 0, length, path LIMIT 1",
  );
  const local = toLocalPath(path);
  const file = await (local ? asyncBufferFromFile(local) : openRemote(session, path, length));
  try {
    return parquetSchema(await parquetMetadataAsync(file, { geoparquet: false })).children;
  } catch (error) {
    throw asDamage(error, "Parquet");
  }
}

/** Only Spark can reach such a file, and an executor loads all of it to give a part. */
async function openRemote(session: Session, path: string, byteLength: number): Promise<AsyncBuffer> {
  await session.run(`CREATE TEMP VIEW smallest USING binaryFile OPTIONS (path ${literal(toPattern(path))})`);
  async function slice(start: number, end = byteLength): Promise<ArrayBuffer> {
    const [{ bytes }] = await session.query<{ bytes: string }>(
      `SELECT substring(content, ${start + 1}, ${end - start}) AS bytes FROM smallest`,
    );
    return new Uint8Array(Buffer.from(bytes, "base64")).buffer;
  }
  return { byteLength, slice };
}

/** The type that Spark reads a column as, if it holds numbers or text. */
function sparkTypeOf({ element }: SchemaTree): string | undefined {
  if (!element.type || element.repetition_type === "REPEATED") return undefined;
  const logical = logicalTypeOf(element);
  switch (logical?.type) {
    case undefined:
      return PLAIN_TYPES[element.type];
    case "STRING":
    case "ENUM":
    case "JSON":
      return "string";
    case "INTEGER":
      return INTEGERS[logical.bitWidth * (logical.isSigned ? 1 : 2)];
    case "DECIMAL":
      return logical.precision <= MAX_PRECISION ? `decimal(${logical.precision}, ${logical.scale})` : undefined;
    default:
      return undefined;
  }
}

/** Parquet's own name for a type, for a message. It is in capitals, so it is never taken for one of Spark's. */
function parquetTypeOf({ element }: SchemaTree): string {
  return logicalTypeOf(element)?.type ?? element.type ?? "STRUCT";
}

function identifier(name: string): string {
  return `\`${name.replaceAll("`", "``")}\``;
}
