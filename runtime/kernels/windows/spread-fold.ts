/** Variances and covariances over frames. Every step rounds as it does in `statistics/moments.ts`, and in Spark. */
import { resized } from "../../columns/storage.js";
import type { CountedRows } from "./counted-rows.js";
import { type FrameFold, LANES, MAX_EXACT_FRAME } from "./sliding-fold.js";

/** How a variance, a standard deviation or a covariance follows from a sum of products of deviations. */
export interface Spread {
  /** It then needs two values. */
  readonly isSample: boolean;
  readonly takesRoot: boolean;
}

export function spreadOf(products: number, count: number, { isSample, takesRoot }: Spread): number {
  const variance = products / (isSample ? count - 1 : count);
  return takesRoot ? Math.sqrt(variance) : variance;
}

/** A state is these four doubles. `PRODUCTS` sums the products of deviations; without a y, their squares. */
const COUNT = 0;
const X_MEAN = 1;
const Y_MEAN = 2;
const PRODUCTS = 3;
const STATE = 4;

/** Where each state lies: one for each lane, and then these. The suffixes come after the empty one. */
const RUNNING = LANES * STATE;
const EMPTY = RUNNING + STATE;

/** Its result is the sum of products. */
export class SpreadFold implements FrameFold {
  readonly exactRows = MAX_EXACT_FRAME;
  result = NaN;
  private states = new Float64Array(EMPTY + STATE);

  /** `xs` and `ys` are the values of the counted rows. */
  constructor(
    private readonly counted: CountedRows,
    private readonly xs: Float64Array,
    private readonly ys: Float64Array | null,
  ) {}

  foldAlone(start: number, end: number): void {
    this.clear(0);
    this.add(0, start, end);
    this.result = this.states[PRODUCTS];
  }

  foldAdjacent(start: number, end: number, results: Float64Array, index: number): boolean {
    if (this.ys !== null) return false;
    const { counted, states } = this;
    const sharedStart = start + LANES - 1;
    for (let lane = 0; lane < LANES; lane++) {
      this.clear(lane * STATE);
      this.add(lane * STATE, start + lane, sharedStart);
    }
    addToLanes(states, this.xs, counted.before(sharedStart), counted.before(end));
    for (let lane = 0; lane < LANES; lane++) {
      this.add(lane * STATE, end, end + lane);
      results[index + lane] = states[lane * STATE + PRODUCTS];
    }
    return true;
  }

  clearRunning(): void {
    this.clear(RUNNING);
  }

  extendRunning(start: number, end: number): void {
    this.add(RUNNING, start, end);
  }

  addSuffixes(pivot: number, from: number, to: number): void {
    const length = EMPTY + (to + 1) * STATE;
    if (this.states.length < length) {
      this.states = resized(this.states, Math.max(length, 2 * this.states.length));
    }
    for (let index = from; index < to; index++) {
      const suffix = EMPTY + (index + 1) * STATE;
      this.clear(suffix);
      this.add(suffix, pivot - 1 - index, pivot - index);
      merge(this.states, suffix, suffix - STATE);
    }
  }

  finish(suffixRows: number): void {
    const { states } = this;
    if (suffixRows > 0) {
      this.clear(0);
      merge(states, 0, EMPTY + suffixRows * STATE);
      merge(states, 0, RUNNING);
    }
    this.result = states[(suffixRows > 0 ? 0 : RUNNING) + PRODUCTS];
  }

  private clear(state: number): void {
    for (let field = 0; field < STATE; field++) this.states[state + field] = 0;
  }

  private add(state: number, start: number, end: number): void {
    const { counted, states, xs, ys } = this;
    if (ys === null) addValues(states, state, xs, counted.before(start), counted.before(end));
    else addPairs(states, state, xs, ys, counted.before(start), counted.before(end));
  }
}

function addValues(
  states: Float64Array,
  state: number,
  values: Float64Array,
  start: number,
  end: number,
): void {
  let count = states[state + COUNT];
  let mean = states[state + X_MEAN];
  let squares = states[state + PRODUCTS];
  for (let row = start; row < end; row++) {
    const delta = values[row] - mean;
    const share = delta / ++count;
    mean += share;
    squares += delta * (delta - share);
  }
  storeSquares(states, state, count, mean, squares);
}

/** Like `addValues` for each lane. Spelt out, so that the states stay in registers and their divisions overlap. */
function addToLanes(states: Float64Array, values: Float64Array, start: number, end: number): void {
  let count0 = states[COUNT];
  let mean0 = states[X_MEAN];
  let squares0 = states[PRODUCTS];
  let count1 = states[STATE + COUNT];
  let mean1 = states[STATE + X_MEAN];
  let squares1 = states[STATE + PRODUCTS];
  let count2 = states[2 * STATE + COUNT];
  let mean2 = states[2 * STATE + X_MEAN];
  let squares2 = states[2 * STATE + PRODUCTS];
  let count3 = states[3 * STATE + COUNT];
  let mean3 = states[3 * STATE + X_MEAN];
  let squares3 = states[3 * STATE + PRODUCTS];
  for (let row = start; row < end; row++) {
    const value = values[row];
    const delta0 = value - mean0;
    const share0 = delta0 / ++count0;
    mean0 += share0;
    squares0 += delta0 * (delta0 - share0);

    const delta1 = value - mean1;
    const share1 = delta1 / ++count1;
    mean1 += share1;
    squares1 += delta1 * (delta1 - share1);

    const delta2 = value - mean2;
    const share2 = delta2 / ++count2;
    mean2 += share2;
    squares2 += delta2 * (delta2 - share2);

    const delta3 = value - mean3;
    const share3 = delta3 / ++count3;
    mean3 += share3;
    squares3 += delta3 * (delta3 - share3);
  }
  storeSquares(states, 0, count0, mean0, squares0);
  storeSquares(states, STATE, count1, mean1, squares1);
  storeSquares(states, 2 * STATE, count2, mean2, squares2);
  storeSquares(states, 3 * STATE, count3, mean3, squares3);
}

function storeSquares(
  states: Float64Array,
  state: number,
  count: number,
  mean: number,
  squares: number,
): void {
  states[state + COUNT] = count;
  states[state + X_MEAN] = states[state + Y_MEAN] = mean;
  states[state + PRODUCTS] = squares;
}

function addPairs(
  states: Float64Array,
  state: number,
  xs: Float64Array,
  ys: Float64Array,
  start: number,
  end: number,
): void {
  let count = states[state + COUNT];
  let xMean = states[state + X_MEAN];
  let yMean = states[state + Y_MEAN];
  let products = states[state + PRODUCTS];
  for (let row = start; row < end; row++) {
    const dx = xs[row] - xMean;
    xMean += dx / ++count;
    yMean += (ys[row] - yMean) / count;
    products += dx * (ys[row] - yMean);
  }
  states[state + COUNT] = count;
  states[state + X_MEAN] = xMean;
  states[state + Y_MEAN] = yMean;
  states[state + PRODUCTS] = products;
}

/** The state at `later` covers rows that come after those of `state`. */
function merge(states: Float64Array, state: number, later: number): void {
  const n1 = states[state + COUNT];
  if (n1 === 0) return void states.copyWithin(state, later, later + STATE);
  const n2 = states[later + COUNT];
  const count = n1 + n2;
  const dx = states[later + X_MEAN] - states[state + X_MEAN];
  const dy = states[later + Y_MEAN] - states[state + Y_MEAN];
  const xShare = dx / count;
  const yShare = dy / count;
  states[state + COUNT] = count;
  states[state + X_MEAN] += xShare * n2;
  states[state + Y_MEAN] += yShare * n2;
  states[state + PRODUCTS] = states[state + PRODUCTS] + states[later + PRODUCTS] + dx * yShare * n1 * n2;
}
