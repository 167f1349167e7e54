// The Arrow schema that writers leave in a Parquet file's metadata. It has what Parquet's types cannot say, such as a
// zone's name, or that an integer is a duration.

import { Table, tableFromIPC, tableToIPC, type DataType, type Field, type Schema } from "@uwdata/flechette";
import { checkSchemaMessage } from "./messages";
import type { Metadata } from "../sheet";

/** Its key in the metadata. The value is a schema message in Base64. */
export const ARROW_SCHEMA = "ARROW:schema";

/** The schema, if there is one that can be read. The rows can be read without it. */
export function storedSchema(metadata: Metadata): Schema | undefined {
  if (!metadata.has(ARROW_SCHEMA)) return undefined;
  try {
    const message = Buffer.from(metadata.get(ARROW_SCHEMA)!, "base64");
    checkSchemaMessage(message);
    return tableFromIPC([new Uint8Array(message)]).schema;
  } catch {
    return undefined;
  }
}

/** The type of a field, and those nested in it. */
export function typesIn({ type }: Field): DataType[] {
  return [type, ...("children" in type ? type.children.flatMap(typesIn) : [])];
}

/** A schema as the metadata holds it. */
export function spellSchema(schema: Schema): string {
  return Buffer.from(tableToIPC(new Table(schema, []), { format: "stream" })!).toString("base64");
}
