// What GeoJSON says of its features as a whole: their reference system and their extent.

import { isFields, numberOf, toText } from "./cells";

/** Matches "EPSG:3857", "urn:ogc:def:crs:EPSG::3857" and the web address that ends in "/crs/EPSG/0/3857". */
const AUTHORITY_AND_CODE = /(?:^|crs[:/])([a-z]+)[:/](?:[\d.]*[:/])?(\w+)$/i;

const WGS_84 = /^(EPSG:(4326|4979)|OGC:CRS84H?)$/;

/** The name of a reference system as `Sheet.crs` gives it, which is none for WGS 84. */
export function crsCalled(name: string): string | undefined {
  const parts = AUTHORITY_AND_CODE.exec(name);
  const short = parts ? `${parts[1]}:${parts[2]}`.toUpperCase() : name;
  return WGS_84.test(short) ? undefined : short;
}

/** The reference system in a "crs" member, as GeoJSON had it before RFC 7946. A feature's geometry may hold it too. */
export function crsOf(collection: unknown, feature: unknown): string | undefined {
  const crs = [Object(feature).geometry, feature, collection].map((holder) => Object(holder).crs).find(Boolean);
  if (!crs) return undefined;
  const { name, code, href } = Object(crs.properties);
  return crsCalled(code ? `${toText(crs.type)}:${toText(code)}` : toText(name ?? href ?? crs));
}

/** The least and the greatest coordinate on each axis, among the features that it was shown. */
export class Extent {
  private readonly least: number[] = [];
  private readonly greatest: number[] = [];

  add(feature: unknown): void {
    for (const parts = [feature]; parts.length > 0;) {
      const part = parts.pop();
      if (isFields(part)) parts.push(part.geometry, part.geometries, part.coordinates);
      else if (!Array.isArray(part)) continue;
      else if (Number.isNaN(numberOf(part[0]))) for (const inner of part) parts.push(inner);
      else part.forEach((coordinate, axis) => this.widen(axis, numberOf(coordinate)));
    }
  }

  equals(other: Extent): boolean {
    return String([this.least, this.greatest]) === String([other.least, other.greatest]);
  }

  private widen(axis: number, coordinate: number): void {
    this.least[axis] = Math.min(this.least[axis] ?? Infinity, coordinate);
    this.greatest[axis] = Math.max(this.greatest[axis] ?? -Infinity, coordinate);
  }
}
