// The format of a result, which the ending of its name picks.

import { extname } from "node:path";
import { UsageFailure } from "../failure";
import { isStandardOutput, isStream } from "./streams";
import type { WriteOptions } from "./table";

const FORMATS = {
  ".csv": "CSV",
  ".tsv": "TSV",
  ".json": "JSON",
  ".jsonl": "JSON Lines",
  ".ndjson": "JSON Lines",
  ".geojson": "GeoJSON",
  ".parquet": "Parquet",
} as const;

export type Format = (typeof FORMATS)[keyof typeof FORMATS];

/** The format that the result will have. */
export function formatOf({ output, json }: WriteOptions): Format {
  const named: Format | undefined = FORMATS[extname(output ?? "").toLowerCase() as keyof typeof FORMATS];
  if (named && json && !named.includes("JSON")) {
    throw new UsageFailure(`--json asks for JSON, but -o ${JSON.stringify(output)} for ${named}. Leave one out.`);
  }
  if (named) return named;
  if (isStandardOutput(output) || isStream(output)) return json ? "JSON" : "CSV";
  const endings = Object.keys(FORMATS).join(", ");
  throw new UsageFailure(`-o ${JSON.stringify(output)} must end in one of ${endings}, which picks the format.`);
}
