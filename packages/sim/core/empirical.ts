import { fraction } from "./random";
import { readFloats } from "./reader";

const GUIDE_BITS = 8;

/** The shares of an empirical distribution, rising from 0 to 1. */
export class CumulativeShares {
  private shares: StaticArray<f64> = readFloats();
  /** For each 256th of the range, the segment in which it begins, so that a draw seldom has to search. */
  private guide: StaticArray<u8> = new StaticArray<u8>(1 << GUIDE_BITS);

  constructor() {
    for (let cell = 0, segment = 0; cell < this.guide.length; cell++) {
      segment = this.segmentOf(f64(cell) / f64(this.guide.length), segment);
      this.guide[cell] = u8(segment);
    }
  }

  /** The quantile at `fraction(bits)`. The value for each share stands in `values`, from `first` on. */
  quantile(bits: u32, values: StaticArray<f64>, first: i32): f64 {
    const share = fraction(bits);
    const segment = this.segmentOf(share, this.guide[bits >> (32 - GUIDE_BITS)]);
    const along = (share - this.shares[segment]) / (this.shares[segment + 1] - this.shares[segment]);
    const low = values[first + segment];
    return low + along * (values[first + segment + 1] - low);
  }

  private segmentOf(share: f64, from: i32): i32 {
    let segment = from;
    while (this.shares[segment + 1] <= share) segment++;
    return segment;
  }
}
