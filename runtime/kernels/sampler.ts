import { XorShiftRandom } from "../scalars/numbers/random.js";
import { WasmModule, WORK_START } from "../wasm/module.js";
import { BINARY } from "../wasm/sample.generated.js";

interface SampleKernel {
  selectBelow(states: number, length: number, limit: number, rows: number): number;
}

const KERNEL = new WasmModule<SampleKernel>(BINARY);
const LANES = 4;
const LANE_ROWS = 1024;
const BLOCK_ROWS = LANES * LANE_ROWS;
const STATES_BYTES = 8 * LANES;

/** Finds the rows for which `rand(seed) < fraction`, from their positions alone, so that any thread can take any of them. */
export class Sampler {
  private readonly origin: XorShiftRandom;
  /** It stands after the block. */
  private random: XorShiftRandom;
  private block = -1;
  /** The first `keptCount` are the rows of the block that are in the sample. */
  private readonly kept = new Int32Array(BLOCK_ROWS);
  private keptCount = 0;

  constructor(
    seed: bigint,
    private readonly fraction: number,
  ) {
    this.origin = new XorShiftRandom(seed);
    this.random = this.origin.copy();
  }

  /** Writes those from `start` up to `end` to `rows`, and returns how many. Row 0 has the position `offset`. */
  select(rows: Int32Array, start: number, end: number, offset: number): number {
    const { kept } = this;
    let count = 0;
    for (let block = Math.floor((offset + start) / BLOCK_ROWS); block * BLOCK_ROWS < offset + end; block++) {
      if (block !== this.block) this.moveTo(block);
      const shift = (block * BLOCK_ROWS - offset) | 0;
      for (let index = 0; index < this.keptCount; index++) {
        const row = kept[index] + shift;
        if (row >= start && row < end) rows[count++] = row;
      }
    }
    return count;
  }

  private moveTo(block: number): void {
    if (block < this.block) {
      this.random = this.origin.copy();
      this.block = -1;
    }
    this.random.skipDoubles((block - this.block - 1) * BLOCK_ROWS);
    this.block = block;
    this.keptCount =
      drawInLanes(this.random, this.fraction, this.kept) ?? drawInTurn(this.random, this.fraction, this.kept);
  }
}

function drawInLanes(random: XorShiftRandom, fraction: number, kept: Int32Array): number | undefined {
  const instance = KERNEL.withMemory(STATES_BYTES + kept.byteLength);
  if (instance === undefined) return undefined;
  const { exports, ints } = instance;
  for (let lane = 0; lane < LANES; lane++) {
    random.writeState(ints, WORK_START / 4 + 2 * lane);
    random.skipDoubles(LANE_ROWS);
  }
  const rows = WORK_START + STATES_BYTES;
  const count = exports.selectBelow(WORK_START, LANE_ROWS, Math.ceil(fraction * 2 ** 53), rows);
  kept.set(ints.subarray(rows / 4, rows / 4 + count));
  return count;
}

function drawInTurn(random: XorShiftRandom, fraction: number, kept: Int32Array): number {
  let count = 0;
  for (let row = 0; row < BLOCK_ROWS; row++) {
    if (random.nextDouble() < fraction) kept[count++] = row;
  }
  return count;
}
