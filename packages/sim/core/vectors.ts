/** Arrays of 32-bit numbers, read and written four at a time. */

export const LANES = 4;

/** Rounds a length up to whole vectors. */
export function padded(length: i32): i32 {
  return (length + LANES - 1) & -LANES;
}

export function fourAt(values: StaticArray<i32>, index: i32): v128 {
  assert(index + LANES <= values.length);
  return v128.load(changetype<usize>(values) + 4 * index);
}

export function setFour(values: StaticArray<i32>, index: i32, four: v128): void {
  assert(index + LANES <= values.length);
  v128.store(changetype<usize>(values) + 4 * index, four);
}
