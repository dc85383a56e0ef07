/**
 * Roots to the same last digit as Java's StrictMath. The algorithms and their constants are those of `cbrt` and `hypot`
 * in Sun's fdlibm, which Java prescribes. The last digit depends on the order of the operations.
 */
import { fromHighWord, head, highWord, withHighWord } from "./binary-float.js";

/** Restores the exponent's bias after the division by three, less a little to centre the error. */
const CUBE_ROOT_BIAS = 715094163;

export function cubeRoot(x: number): number {
  const cube = Math.abs(x);
  if (!Number.isFinite(x) || x === 0) return x;
  return Math.sign(x) * halleyStep(cube, nextHead(rationalStep(cube, roughRoot(cube))));
}

/** From the exponent alone, which a subnormal number has only once it is scaled up. */
function roughRoot(cube: number): number {
  const rootWord = (value: number): number => Math.trunc(highWord(value) / 3) + CUBE_ROOT_BIAS;
  if (cube >= 2 ** -1022) return fromHighWord(rootWord(cube));
  const scaled = cube * 2 ** 54;
  return withHighWord(scaled, rootWord(scaled)) / 2 ** 18;
}

/** Takes a cube root from about 5 right bits to 23. */
function rationalStep(cube: number, root: number): number {
  const ratio = 19 / 35 + ((root * root) / cube) * root;
  return root * (5 / 14 + 45 / 28 / (ratio + 99 / 70 - 864 / 1225 / ratio));
}

/** A little above the value, and short enough to square exactly. */
function nextHead(value: number): number {
  return fromHighWord(highWord(value) + 1);
}

function halleyStep(cube: number, root: number): number {
  const quotient = cube / (root * root);
  return root + root * ((quotient - root) / (2 * root + quotient));
}

export function hypotenuse(x: number, y: number): number {
  if (!Number.isFinite(x) || !Number.isFinite(y)) return Math.hypot(x, y);
  const larger = Math.max(Math.abs(x), Math.abs(y));
  const smaller = Math.min(Math.abs(x), Math.abs(y));
  if (smaller === 0 || larger > smaller * 2 ** 60) return larger + smaller;
  const scale = scaleForSquaring(larger, smaller);
  return Math.sqrt(sumOfSquares(larger * scale, smaller * scale, smaller < 2 ** -1022)) / scale;
}

function scaleForSquaring(larger: number, smaller: number): number {
  if (larger > 2 ** 500) return 2 ** -600;
  return smaller < 2 ** -500 ? 2 ** 600 : 1;
}

/** For a ≥ b. The largest product is of two heads, and so is exact; but Java splits off none where b was subnormal. */
function sumOfSquares(a: number, b: number, wasSubnormal: boolean): number {
  const [aHead, bHead] = wasSubnormal ? [0, 0] : [head(a), head(b)];
  const gap = a - b;
  if (gap > b) return aHead * aHead + (b * b + (a - aHead) * (a + aHead));
  // Close sides: a² + b² is 2ab + (a - b)².
  const restOfProduct = aHead * (b - bHead) + (a - aHead) * b;
  return 2 * aHead * bHead + (gap * gap + 2 * restOfProduct);
}
