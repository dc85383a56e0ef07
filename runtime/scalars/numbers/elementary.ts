/** Real functions whose last digits, or whose answers at the edges, differ between JavaScript and Spark. */

/** Where x² would overflow, x² ± 1 is x² anyway. */
const SQUARE_LIMIT = Math.sqrt(Number.MAX_VALUE);

export function inverseSinh(x: number): number {
  if (Math.abs(x) >= SQUARE_LIMIT) return Math.sign(x) * (Math.LN2 + Math.log(Math.abs(x)));
  return Math.log(x + Math.sqrt(x * x + 1));
}

export function inverseCosh(x: number): number {
  if (x < 1) return NaN;
  return x >= SQUARE_LIMIT ? Math.LN2 + Math.log(x) : Math.log(x + Math.sqrt(x * x - 1));
}

export function inverseTanh(x: number): number {
  return 0.5 * (Math.log1p(x) - Math.log1p(-x));
}

/** V8 answers 1 with the constant e; Java's series, the same everywhere else, ends one unit above it. */
export function exponential(x: number): number {
  return x === 1 ? Math.E + 2 * Number.EPSILON : Math.exp(x);
}

export function hyperbolicCosine(x: number): number {
  return Math.abs(x) === 1 ? 0.5 * exponential(1) + 0.5 / exponential(1) : Math.cosh(x);
}

/** From here on every double is whole, so adding it rounds a fraction away as the processor does: to even. */
const NO_FRACTIONS = 2 ** 52;

export function roundHalfEven(x: number): number {
  const size = Math.abs(x);
  return size < NO_FRACTIONS ? Math.sign(x) * (size + NO_FRACTIONS - NO_FRACTIONS) : x;
}
