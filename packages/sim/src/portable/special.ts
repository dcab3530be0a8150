/** Stirling's series, after shifting the argument to where its error is below 1e-13. */
export function logGamma(value: number): number {
  let x: number = value;
  let product: number = 1;
  for (; x < 15; x++) product *= x;
  const w: number = 1 / (x * x);
  const series: number = (1 / 12 - w * (1 / 360 - w * (1 / 1260 - w / 1680))) / x;
  return (x - 0.5) * Math.log(x) - x + 0.5 * Math.log(2 * Math.PI) + series - Math.log(product);
}

/** The share of a gamma distribution of unit scale that lies below a positive `x`. `front` is x times the density there. */
export function gammaCdf(shape: number, x: number, front: number): number {
  // A whole shape is Erlang's, whose upper tail is a finite sum. Far down in the lower tail, that would lose its digits.
  if (shape <= 10 && shape === Math.floor(shape) && 4 * x > shape) {
    let terms: number = 1;
    for (let n: number = 1; n < shape; n++) terms = 1 + (terms * n) / x;
    return 1 - (front * terms) / x;
  }
  if (x < shape + 4) {
    let term: number = 1 / shape;
    let sum: number = term;
    for (let n: number = 1; term > sum * 1e-14; n++) {
      term *= x / (shape + n);
      sum += term;
    }
    return front * sum;
  }
  // Legendre's continued fraction for the upper tail, by Lentz's method.
  let b: number = x + 1 - shape;
  let c: number = 1e300;
  let d: number = 1 / b;
  let fraction: number = d;
  for (let n: number = 1; n < 10_000; n++) {
    const a: number = n * (shape - n);
    b += 2;
    d = 1 / (b + a * d);
    c = b + a / c;
    fraction *= c * d;
    if (Math.abs(c * d - 1) < 1e-14) break;
  }
  return 1 - front * fraction;
}
