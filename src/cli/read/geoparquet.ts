// What GeoParquet and GeoArrow say of geometry columns. Either account becomes the `geo` of the column's type.

import type { Fields } from "../cells";
import { readCrs, type ReferenceSystem } from "./crs";
import type { Metadata, TypeElement } from "./sheet";

const GEOARROW_NAME = /^(?:geoarrow|ogc)\.(wkb|(?:multi)?(?:point|linestring|polygon))$/;

/** Notes on each geometry column what the file's metadata says of it. */
export function markGeometries(elements: TypeElement[], metadata: Metadata): void {
  const { columns, primary_column: primary } = parseObject(metadata.get("geo"));
  // "projjson:name" stands for the metadata of that name, which a copy of the column may not have beside it.
  const resolve = <Crs>(crs: Crs) => (typeof crs === "string" && metadata.get(crs.replace(/^projjson:/, ""))) || crs;
  for (const element of elements) {
    const logical = element.logical_type;
    if (logical && "crs" in logical) logical.crs = resolve(logical.crs);
    const geo = Object(columns)[element.name];
    if (!geo?.encoding) continue;
    element.geo = { ...geo, crs: geo.crs === undefined ? Object(logical).crs : resolve(geo.crs) };
    element.isPrimary = element.name === primary;
  }
}

/** GeoParquet's account of a field, if GeoArrow marks it as geometry. There, no system means an unknown one. */
export function geoOfField(metadata?: Metadata | null): Fields | undefined {
  const kind = GEOARROW_NAME.exec(metadata?.get("ARROW:extension:name") ?? "")?.[1];
  if (!kind) return undefined;
  const { crs = null, edges } = parseObject(metadata!.get("ARROW:extension:metadata"));
  return { encoding: kind === "wkb" ? "WKB" : kind, geometry_types: [], crs, edges };
}

/** The reference system of a column, if it holds geometries. */
export function systemOf({ geo, logical_type: logical }: TypeElement): ReferenceSystem | undefined {
  if (geo) return readCrs(geo.crs);
  return logical?.type === "GEOMETRY" || logical?.type === "GEOGRAPHY" ? readCrs(logical.crs) : undefined;
}

/** The fields of a JSON object in some metadata. Any program may write there, so other text just has none. */
export function parseObject(text = "{}"): Record<string, any> {
  try {
    return Object(JSON.parse(text));
  } catch {
    return {};
  }
}
