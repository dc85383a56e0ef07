/** The AES block cipher (FIPS 197). Web Crypto cannot serve: it is asynchronous, and has no ECB. */

export const BLOCK_SIZE = 16;

function doubled(byte: number): number {
  return ((byte << 1) ^ (byte & 0x80 ? 0x1b : 0)) & 0xff;
}

interface Substitutions {
  readonly forward: Uint8Array;
  readonly inverse: Uint8Array;
}

let substitutions: Substitutions | undefined;

/** Each byte's inverse in the field, found through the powers of 3, under an affine map. */
function buildSubstitutions(): Substitutions {
  const powers = [1];
  while (powers.length < 256) powers.push(powers[powers.length - 1] ^ doubled(powers[powers.length - 1]));
  const forward = new Uint8Array(256).map((_, byte) => {
    const reciprocal = byte === 0 ? 0 : powers[255 - powers.indexOf(byte)];
    const shifted =
      reciprocal ^ (reciprocal << 1) ^ (reciprocal << 2) ^ (reciprocal << 3) ^ (reciprocal << 4);
    return shifted ^ (shifted >> 8) ^ 0x63;
  });
  return { forward, inverse: forward.map((_, byte) => forward.indexOf(byte)) };
}

export function xorInto(target: Uint8Array, source: Uint8Array): Uint8Array {
  for (let index = 0; index < target.length; index++) target[index] ^= source[index];
  return target;
}

function mixColumns(state: Uint8Array): void {
  for (let column = 0; column < BLOCK_SIZE; column += 4) {
    const first = state[column];
    const all = first ^ state[column + 1] ^ state[column + 2] ^ state[column + 3];
    for (let row = 0; row < 4; row++) {
      const below = row === 3 ? first : state[column + row + 1];
      state[column + row] ^= all ^ doubled(state[column + row] ^ below);
    }
  }
}

/** Substitutes each byte, and rotates row r by r times `columns` to the left. */
function substituteAndShift(state: Uint8Array, table: Uint8Array, columns: number): Uint8Array {
  return state.map((_, index) => table[state[(index + 4 * columns * (index % 4)) % BLOCK_SIZE]]);
}

export class BlockCipher {
  private readonly tables = (substitutions ??= buildSubstitutions());
  private readonly roundKeys: readonly Uint8Array[];

  /** The key has 16, 24 or 32 bytes. */
  constructor(key: Uint8Array) {
    const keyCount = key.length / 4 + 7;
    const schedule = new Uint8Array(keyCount * BLOCK_SIZE);
    schedule.set(key);
    const substituted = (word: Uint8Array): Uint8Array => word.map((byte) => this.tables.forward[byte]);
    let roundConstant = 1;
    for (let offset = key.length; offset < schedule.length; offset += 4) {
      let word: Uint8Array = schedule.slice(offset - 4, offset);
      if (offset % key.length === 0) {
        word = substituted(Uint8Array.of(word[1], word[2], word[3], word[0]));
        word[0] ^= roundConstant;
        roundConstant = doubled(roundConstant);
      } else if (key.length === 32 && offset % key.length === 16) {
        word = substituted(word);
      }
      schedule.set(xorInto(word, schedule.subarray(offset - key.length)), offset);
    }
    this.roundKeys = Array.from({ length: keyCount }, (_, round) => schedule.subarray(round * BLOCK_SIZE));
  }

  encrypt(block: Uint8Array): Uint8Array {
    const { roundKeys } = this;
    let state = xorInto(new Uint8Array(block), roundKeys[0]);
    for (let round = 1; round < roundKeys.length; round++) {
      state = substituteAndShift(state, this.tables.forward, 1);
      if (round < roundKeys.length - 1) mixColumns(state);
      xorInto(state, roundKeys[round]);
    }
    return state;
  }

  decrypt(block: Uint8Array): Uint8Array {
    const { roundKeys } = this;
    let state: Uint8Array = new Uint8Array(block);
    for (let round = roundKeys.length - 1; round > 0; round--) {
      xorInto(state, roundKeys[round]);
      // Mixing four times changes nothing, so mixing three times undoes it.
      for (let count = 0; count < 3 && round < roundKeys.length - 1; count++) mixColumns(state);
      state = substituteAndShift(state, this.tables.inverse, 3);
    }
    return xorInto(state, roundKeys[0]);
  }
}
