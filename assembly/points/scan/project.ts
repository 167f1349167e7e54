// The linear algebra by which `src/points/scan/head.ts` finds the principal axes of some points, and projects on them.

import { Ptr } from "../../pointer";
import { productOf, Rounded } from "./vectors";

/** Writes the dot product of `vector` with each row of a matrix. `length` is a multiple of 8. */
export function multiplyRows(matrix: Ptr<f32>, rows: u32, length: u32, vector: Ptr<f32>, products: Ptr<f32>): void {
  for (let row: u32 = 0; row < rows; row++, matrix = matrix.from(length)) {
    let even = f32x4.splat(0);
    let odd = even;
    for (let i: u32 = 0; i < length; i += 8) {
      even = f32x4.add(even, f32x4.mul(matrix.vector(i), vector.vector(i)));
      odd = f32x4.add(odd, f32x4.mul(matrix.vector(i + 4), vector.vector(i + 4)));
    }
    const four = f32x4.add(even, odd);
    const two = f32x4.add(four, v128.shuffle<f32>(four, four, 2, 3, 0, 1));
    products[row] = f32x4.extract_lane(two, 0) + f32x4.extract_lane(two, 1);
  }
}

/** Subtracts from `vector` each row of a matrix times its weight. */
export function subtractRows(matrix: Ptr<f32>, rows: u32, length: u32, weights: Ptr<f32>, vector: Ptr<f32>): void {
  for (let row: u32 = 0; row < rows; row++, matrix = matrix.from(length)) {
    const weight = f32x4.splat(weights[row]);
    for (let i: u32 = 0; i < length; i += 4) {
      vector.setVector(i, f32x4.sub(vector.vector(i), f32x4.mul(matrix.vector(i), weight)));
    }
  }
}

/** The exact dot product of two rows. @noinline */
export function dotProduct(a: Ptr<i16>, b: Ptr<i16>, length: u32): i32 {
  return productOf(a, b, length, false);
}

/** Gives each row of `head` the products of that row of `source` with the rows of `basis`, over `divisor` and rounded. */
export function projectRows(source: Rounded, basis: Ptr<i16>, divisor: f64, head: Rounded, start: u32, end: u32): void {
  const stride = source.stride;
  for (let row = start; row < end; row++) {
    for (let axis: u32 = 0; axis < head.axes; axis++) {
      const product = dotProduct(source.rowAt(row), basis.from(axis * stride), stride);
      head.rowAt(row)[axis] = <i16>nearest(<f64>product / divisor);
    }
  }
}
