// Picks the least keys from four queries to the candidates of a batch, one query in each lane of a vector.
//
// Each key passes down a chain of links. A link keeps the lesser of itself and the key, and passes the greater on, so
// the links stay in order with no branch. Keys order as integers, as their bits do, and their low bits name a candidate.

import { Ptr } from "../../pointer";
import { addTerm, Batch, EUCLIDEAN, MAX_QUERIES, termOf } from "./batch";

/** A chain has this many links more than k: one for the query's own key, and one to show that the others are farther. */
export const SPARE_LINKS: u32 = 2;

/** The bits of the float Infinity, which an empty link holds. */
export const INFINITE_KEY: u32 = 0x7f800000;

@unmanaged
export class Chain {
  /** A vector for each link. */
  links: Ptr<u32>;
  length: u32;
  /** Room for a vector for each candidate, and for three more. */
  keys: Ptr<u32>;
}

/** The low bits of a key, which have room for the index of any candidate. */
export function indexMaskOf(batch: Batch): u32 {
  return u32.MAX_VALUE >> clz(batch.length | 3);
}

/** Fills the chain for the queries from `first` on. Candidates past their scaled distances `covered` may be left out. */
export function fillChain(chain: Chain, batch: Batch, first: u32, covered: v128): void {
  const dimensions = batch.space.dimensions;
  const isEuclidean = batch.norm == EUCLIDEAN;
  // With constants, the choice of norm and the loop over the axes fold away.
  if (chain.length == 3 && isEuclidean && dimensions <= 2) return fillShortChain(chain, batch, first, 2);
  if (chain.length == 3 && isEuclidean && dimensions == 3) return fillShortChain(chain, batch, first, 3);
  const limits = keysAbove(batch, covered);
  let length: u32;
  if (isEuclidean && dimensions <= 2) length = listKeys(chain.keys, batch, first, limits, EUCLIDEAN, 2);
  else if (isEuclidean && dimensions == 3) length = listKeys(chain.keys, batch, first, limits, EUCLIDEAN, 3);
  else length = listKeys(chain.keys, batch, first, limits, batch.norm, dimensions);
  passDown(chain, length);
}

/** For k = 1 the links fit in registers, and passing a key down costs less than deciding whether to. */
function fillShortChain(chain: Chain, batch: Batch, first: u32, dimensions: u32): void {
  const pitch = batch.pitch;
  const x = batch.queryAxes.vector(first);
  const y = batch.queryAxes.vector(MAX_QUERIES + first);
  const z = dimensions > 2 ? batch.queryAxes.vector(2 * MAX_QUERIES + first) : y;
  const keyMask = i32x4.splat(~indexMaskOf(batch));
  let least = i32x4.splat(INFINITE_KEY);
  let second = least;
  let third = least;
  let index = i32x4.splat(0);
  for (let axes = batch.axes, end = axes.address(batch.length); axes.address(0) < end; axes = axes.from(1)) {
    const keys = v128.or(v128.and(keysTo(axes, pitch, x, y, z, EUCLIDEAN, dimensions), keyMask), index);
    third = i32x4.min_s(third, i32x4.max_s(second, keys));
    second = i32x4.min_s(second, i32x4.max_s(least, keys));
    least = i32x4.min_s(least, keys);
    index = i32x4.add(index, i32x4.splat(1));
  }
  chain.links.setVector(0, least);
  chain.links.setVector(4, second);
  chain.links.setVector(8, third);
}

/** Keys above these belong to points that are farther than the scaled `distances`. */
function keysAbove(batch: Batch, distances: v128): v128 {
  const padded = f32x4.add(distances, f32x4.splat(<f32>batch.absoluteError));
  const limits = f32x4.mul(padded, f32x4.splat(<f32>(1 + 2 * batch.relativeError)));
  return batch.norm == EUCLIDEAN ? f32x4.mul(limits, limits) : limits;
}

/** Lists the vector of keys of each candidate that is within the limit in some lane. Returns how many they are. */
function listKeys(list: Ptr<u32>, batch: Batch, first: u32, limits: v128, norm: i32, dimensions: u32): u32 {
  const pitch = batch.pitch;
  const queries = batch.queryAxes.from(first);
  const x = queries.vector(0);
  const y = queries.vector(MAX_QUERIES);
  const z = dimensions > 2 ? queries.vector(2 * MAX_QUERIES) : y;
  const keyMask = i32x4.splat(~indexMaskOf(batch));
  let index = i32x4.splat(0);
  let words: u32 = 0;
  for (let axes = batch.axes, end = axes.address(batch.length); axes.address(0) < end; axes = axes.from(1)) {
    let keys = keysTo(axes, pitch, x, y, z, norm, dimensions);
    for (let axis: u32 = 3; axis < dimensions; axis++) {
      keys = addTerm(keys, gapsTo(axes.from(axis * pitch), queries.vector(axis * MAX_QUERIES)), norm);
    }
    list.setVector(words, v128.or(v128.and(keys, keyMask), index));
    words += 4 * u32(v128.any_true(f32x4.le(keys, limits)));
    index = i32x4.add(index, i32x4.splat(1));
  }
  return words / 4;
}

/** The keys from four queries to the candidate at `axes`, as far as the first three axes tell. */
function keysTo(axes: Ptr<f32>, pitch: u32, x: v128, y: v128, z: v128, norm: i32, dimensions: u32): v128 {
  const keys = addTerm(termOf(gapsTo(axes, x), norm), gapsTo(axes.from(pitch), y), norm);
  return dimensions > 2 ? addTerm(keys, gapsTo(axes.from(2 * pitch), z), norm) : keys;
}

function gapsTo(coordinate: Ptr<f32>, queries: v128): v128 {
  return f32x4.sub(queries, v128.load32_splat(coordinate.address(0)));
}

/** Empties the chain, and passes `length` listed vectors of keys down it, four at a time. */
function passDown(chain: Chain, length: u32): void {
  const links = chain.links;
  const end = links.address(4 * chain.length);
  const none = i32x4.splat(INFINITE_KEY);
  for (let link = links; link.address(0) < end; link = link.from(4)) link.setVector(0, none);
  for (let i: u32 = 0; i < 3; i++) chain.keys.setVector(4 * (length + i), none);
  for (let keys = chain.keys, last = keys.address(4 * length); keys.address(0) < last; keys = keys.from(16)) {
    let a = keys.vector(0);
    let b = keys.vector(4);
    let c = keys.vector(8);
    let d = keys.vector(12);
    for (let link = links; link.address(0) < end; link = link.from(4)) {
      const held = link.vector(0);
      const afterA = i32x4.min_s(held, a);
      const afterB = i32x4.min_s(afterA, b);
      const afterC = i32x4.min_s(afterB, c);
      link.setVector(0, i32x4.min_s(afterC, d));
      a = i32x4.max_s(held, a);
      b = i32x4.max_s(afterA, b);
      c = i32x4.max_s(afterB, c);
      d = i32x4.max_s(afterC, d);
    }
  }
}
