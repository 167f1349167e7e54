// What GeoJSON says of its features as a whole: their reference system and their extent.

import { isFields, numberOf, toText } from "../../cells";
import { readCrs, WGS_84 } from "../crs";

/** The web address of a reference system ends in its authority, a version and its code: "/crs/EPSG/0/3857". */
const ADDRESS = /^http.*\/crs\/(\w+)\/[\d.]+\/(\w+)$/;

/** The name of a reference system as `Sheet.crs` gives it, which is none for WGS 84. */
export function crsCalled(name: string): string | undefined {
  const id = name.includes("{") ? undefined : readCrs(name.replace(ADDRESS, "$1:$2")).id;
  return id === WGS_84 ? undefined : (id ?? name);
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
