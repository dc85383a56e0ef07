/** Real functions whose last digits, or whose answers at the edges, differ between JavaScript and Spark. */
import { fromHighWord, head, highWord } from "./binary-float.js";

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

export function roundHalfEven(x: number): number {
  const nearest = Math.round(x);
  return nearest - x === 0.5 ? 2 * Math.round(x / 2) : nearest;
}

/** A first guess from the exponent's bits, one rational refinement and one step of Newton's method, as in Java. */
export function cubeRoot(x: number): number {
  const size = Math.abs(x);
  if (!Number.isFinite(x) || size < 2 ** -1022) return Math.cbrt(x);
  const guess = fromHighWord(Math.trunc(highWord(size) / 3) + CUBE_ROOT_BIAS);
  const ratio = 19 / 35 + ((guess * guess) / size) * guess;
  const refined = guess * (5 / 14 + 45 / 28 / (ratio + 99 / 70 + -864 / 1225 / ratio));
  const above = fromHighWord(highWord(refined) + 1);
  const other = size / (above * above);
  return Math.sign(x) * (above + above * ((other - above) / (above + above + other)));
}

/** Restores the exponent's bias after the division by three, less a little to centre the error. */
const CUBE_ROOT_BIAS = 715094163;

/** √(x² + y²), with each product split in two so that the sum under the root is rounded as Java rounds it. */
export function hypotenuse(x: number, y: number): number {
  if (!Number.isFinite(x) || !Number.isFinite(y)) return Math.hypot(x, y);
  const larger = Math.max(Math.abs(x), Math.abs(y));
  const smaller = Math.min(Math.abs(x), Math.abs(y));
  if (smaller === 0 || larger > smaller * 2 ** 60) return larger + smaller;

  const scale = larger > 2 ** 500 ? 2 ** -600 : smaller < 2 ** -500 ? 2 ** 600 : 1;
  const [a, b] = [larger * scale, smaller * scale];
  const gap = a - b;
  if (gap > b) {
    const aHead = head(a);
    return Math.sqrt(aHead * aHead + (b * b + (a - aHead) * (a + aHead))) / scale;
  }
  // Close sides: a² + b² is 2ab + (a - b)².
  const [twiceHead, bHead] = [head(2 * a), head(b)];
  return (
    Math.sqrt(twiceHead * bHead + (gap * gap + (twiceHead * (b - bHead) + (2 * a - twiceHead) * b))) / scale
  );
}
