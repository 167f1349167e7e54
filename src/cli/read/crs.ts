// Coordinate reference systems, which files give in PROJJSON, in WKT or by a name such as "EPSG:3857".

import { isFields, type Fields } from "../cells";

/** What a file says of the reference system of a column. */
export interface ReferenceSystem {
  /** Its authority and code, as in "EPSG:3857". */
  readonly id?: string;
  /** Whether its coordinates are a longitude and a latitude in degrees, if that is known. */
  readonly isGeographic?: boolean;
  /** The system as GeoParquet states it. For one that was given by name or in WKT, this only identifies it. */
  readonly projJson?: Fields;
}

/** WGS 84 in degrees, which GeoParquet and GeoJSON assume where no system is named. */
export const WGS_84 = "EPSG:4326";

/** The common reference systems in degrees: WGS 84, NAD83, ETRS89, GDA94 and SIRGAS 2000. */
export const GEOGRAPHIC_SRIDS = new Set(["4326", "4979", "4269", "4258", "4283", "4674"]);

/** The common projections: Web Mercator, and the zones of UTM on WGS 84, ETRS89 and NAD83. */
const PROJECTED_ID = /^EPSG:(3857|(32[67]|258|269)\d\d)$/;

/** "EPSG:3857", "srid:3857", "urn:ogc:def:crs:EPSG::3857", or the identifier that ends a WKT. */
const IDS = [/^(?:urn:ogc:def:crs:)?(\w+):(?:[\d.]*:)?(\w+)$/i, /(?:ID|AUTHORITY)\["(\w+)",\s*"?(\w+)"?[^[]*\]\s*\]$/];

/** Reads a system in any notation. None at all means WGS 84, and null an unknown one. */
export function readCrs(crs: unknown): ReferenceSystem {
  if (crs === undefined) return { id: WGS_84, isGeographic: true };
  if (typeof crs === "string") return crs.trim().startsWith("{") ? readCrs(JSON.parse(crs)) : fromText(crs.trim());
  if (!isFields(crs)) return {};
  // A bound or compound system wraps the one that the first two coordinates are in.
  const { type, coordinate_system: axes } = Object(crs.source_crs ?? Object(crs.components)[0] ?? crs);
  const { authority, code } = Object(crs.id ?? Object(crs.ids)[0]);
  const named = identify(authority, code);
  const isInDegrees = type === "GeographicCRS" && unitOf(axes?.axis?.[0]).startsWith("degree");
  return { ...named, isGeographic: type === "ProjectedCRS" ? false : isInDegrees || named.isGeographic, projJson: crs };
}

function unitOf({ unit = "degree" }: Fields = {}): string {
  return String(Object(unit).name ?? unit);
}

function fromText(text: string): ReferenceSystem {
  const [, authority, code] = IDS[0].exec(text) ?? IDS[1].exec(text) ?? [];
  const named = identify(authority?.replace(/^srid$/i, "EPSG"), code);
  if (named.id === WGS_84) return named;
  if (text === "" || named.id === "EPSG:0") return {};
  const isInDegrees = text.startsWith("GEOG") && !/UNIT\["(grad|radian)/.test(text);
  const isGeographic = text.startsWith("PROJ") ? false : isInDegrees || named.isGeographic;
  const id = named.id && { authority: named.id.split(":")[0], code: Number(code) || code };
  const type = isGeographic === undefined ? "CRS" : isGeographic ? "GeographicCRS" : "ProjectedCRS";
  const projJson = { type, name: named.id ?? text, id, remarks: text };
  return { ...named, isGeographic, projJson };
}

function identify(authority?: string, code?: string | number): ReferenceSystem {
  if (!authority) return {};
  const id = `${authority}:${code}`.toUpperCase().replace(/^OGC:CRS84$/, WGS_84);
  if (GEOGRAPHIC_SRIDS.has(id.replace("EPSG:", ""))) return { id, isGeographic: true };
  return { id, isGeographic: PROJECTED_ID.test(id) ? false : undefined };
}
