/** ECB and CBC with PKCS #7 padding, and GCM. */
import { concatBytes } from "../../collections/arrays.js";
import { BLOCK_SIZE, type BlockCipher, xorInto } from "./block.js";

interface CipherInput {
  readonly cipher: BlockCipher;
  readonly iv: Uint8Array;
  /** Data that GCM authenticates without encrypting it. */
  readonly aad: Uint8Array;
}

export interface Mode {
  readonly ivLength: number;
  readonly padding: "PKCS" | "NONE";
  encrypt(plain: Uint8Array, input: CipherInput): Uint8Array;
  /** `null` if the key is wrong or the data is damaged. */
  decrypt(sealed: Uint8Array, input: CipherInput): Uint8Array | null;
}

function* blocksOf(bytes: Uint8Array): Generator<Uint8Array> {
  for (let offset = 0; offset < bytes.length; offset += BLOCK_SIZE) {
    yield bytes.subarray(offset, offset + BLOCK_SIZE);
  }
}

function paddedMode(chains: boolean): Mode {
  return {
    ivLength: chains ? BLOCK_SIZE : 0,
    padding: "PKCS",
    encrypt(plain, { cipher, iv }) {
      const missing = BLOCK_SIZE - (plain.length % BLOCK_SIZE);
      const sealed = concatBytes([plain, new Uint8Array(missing).fill(missing)]);
      let previous = iv;
      for (const block of blocksOf(sealed)) {
        block.set(cipher.encrypt(chains ? xorInto(block, previous) : block));
        previous = block;
      }
      return sealed;
    },
    decrypt(sealed, { cipher, iv }) {
      if (sealed.length === 0) return sealed;
      if (sealed.length % BLOCK_SIZE !== 0) return null;
      const plain = new Uint8Array(sealed);
      for (const block of blocksOf(plain)) block.set(cipher.decrypt(block));
      if (chains) xorInto(plain, concatBytes([iv, sealed]));
      const count = plain[plain.length - 1];
      const isPadded =
        count >= 1 && count <= BLOCK_SIZE && plain.subarray(-count).every((byte) => byte === count);
      return isPadded ? plain.slice(0, -count) : null;
    },
  };
}

function counterBlock(iv: Uint8Array, counter: number): Uint8Array {
  return Uint8Array.of(...iv, counter >>> 24, counter >>> 16, counter >>> 8, counter);
}

function applyKeyStream(bytes: Uint8Array, { cipher, iv }: CipherInput): Uint8Array {
  const result = new Uint8Array(bytes);
  let counter = 2;
  for (const block of blocksOf(result)) xorInto(block, cipher.encrypt(counterBlock(iv, counter++)));
  return result;
}

/** Multiplies in GF(2^128), with the bit order of GCM. */
function fieldProduct(left: Uint8Array, right: Uint8Array): Uint8Array {
  const product = new Uint8Array(BLOCK_SIZE);
  const term = new Uint8Array(right);
  for (let bit = 0; bit < 8 * BLOCK_SIZE; bit++) {
    if (left[bit >> 3] & (0x80 >> (bit & 7))) xorInto(product, term);
    const overflows = term[BLOCK_SIZE - 1] & 1;
    for (let index = BLOCK_SIZE - 1; index > 0; index--) {
      term[index] = (term[index] >> 1) | (term[index - 1] << 7);
    }
    term[0] = (term[0] >> 1) ^ (overflows * 0xe1);
  }
  return product;
}

function tagOf(encrypted: Uint8Array, { cipher, iv, aad }: CipherInput): Uint8Array {
  const bitLengths = new DataView(new ArrayBuffer(BLOCK_SIZE));
  bitLengths.setBigUint64(0, BigInt(8 * aad.length));
  bitLengths.setBigUint64(8, BigInt(8 * encrypted.length));
  let hash: Uint8Array = new Uint8Array(BLOCK_SIZE);
  const hashKey = cipher.encrypt(hash);
  for (const part of [aad, encrypted, new Uint8Array(bitLengths.buffer)]) {
    for (const block of blocksOf(part)) {
      xorInto(hash.subarray(0, block.length), block);
      hash = fieldProduct(hash, hashKey);
    }
  }
  return xorInto(hash, cipher.encrypt(counterBlock(iv, 1)));
}

const GCM: Mode = {
  ivLength: 12,
  padding: "NONE",
  encrypt(plain, input) {
    const encrypted = applyKeyStream(plain, input);
    return concatBytes([encrypted, tagOf(encrypted, input)]);
  },
  decrypt(sealed, input) {
    if (sealed.length < BLOCK_SIZE) return null;
    const encrypted = sealed.subarray(0, -BLOCK_SIZE);
    const difference = xorInto(tagOf(encrypted, input), sealed.subarray(-BLOCK_SIZE));
    return difference.reduce((all, byte) => all | byte) === 0 ? applyKeyStream(encrypted, input) : null;
  },
};

export const MODES: ReadonlyMap<string, Mode> = new Map([
  ["ECB", paddedMode(false)],
  ["CBC", paddedMode(true)],
  ["GCM", GCM],
]);
