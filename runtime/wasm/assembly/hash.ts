const FACTOR: u32 = 0x85ebca6b;

/**
 * Gives each of `count` strings the hash that `hashSpan` does. String `i` lies from `text + offsets[i]` to
 * `text + offsets[i + 1]`.
 */
export function hashStrings(text: usize, offsets: usize, count: usize, hashes: usize): void {
  for (let entry: usize = 0; entry < count; entry++) {
    const start = text + load<u32>(offsets + 4 * entry);
    const end = text + load<u32>(offsets + 4 * entry, 4);
    const seed = <u32>(end - start) * 0x27d4eb2f;
    const hash = end - start < 16 ? hashShort(seed, start, end) : hashLong(seed, start, end);
    store<u32>(hashes + 4 * entry, mix(hash, 0));
  }
}

function hashShort(seed: u32, start: usize, end: usize): u32 {
  let hash = seed;
  if (end - start < 4) {
    for (let place = start; place < end; place++) hash = mix(hash, load<u8>(place));
    return hash;
  }
  for (let place = start; place < end - 4; place += 4) hash = mix(hash, load<u32>(place));
  return mix(hash, load<u32>(end - 4));
}

function hashLong(seed: u32, start: usize, end: usize): u32 {
  const factors = i32x4.splat(FACTOR);
  let lanes = i32x4.splat(seed);
  for (let place = start; place < end - 16; place += 16) lanes = mixLanes(lanes, v128.load(place), factors);
  lanes = mixLanes(lanes, v128.load(end - 16), factors);
  const front = mix(mix(i32x4.extract_lane(lanes, 0), 0), i32x4.extract_lane(lanes, 1));
  return mix(mix(front, i32x4.extract_lane(lanes, 2)), i32x4.extract_lane(lanes, 3));
}

function mixLanes(lanes: v128, words: v128, factors: v128): v128 {
  const products = i32x4.mul(v128.xor(lanes, words), factors);
  return v128.xor(products, i32x4.shr_u(products, 15));
}

function mix(hash: u32, word: u32): u32 {
  const product = (hash ^ word) * FACTOR;
  return product ^ (product >>> 15);
}
