/** MD5 (RFC 1321), SHA-1 and SHA-2 (FIPS 180-4). An algorithm is named by the bits of its digest. */
/* eslint-disable no-loss-of-precision -- these literals are 64-bit integers */
const MD5: u32 = 128;
const SHA1: u32 = 160;

/** 2^32 times the sines of 1 to 64. */
const SINES = memory.data<u32>([
  0xd76aa478, 0xe8c7b756, 0x242070db, 0xc1bdceee, 0xf57c0faf, 0x4787c62a, 0xa8304613, 0xfd469501, 0x698098d8,
  0x8b44f7af, 0xffff5bb1, 0x895cd7be, 0x6b901122, 0xfd987193, 0xa679438e, 0x49b40821, 0xf61e2562, 0xc040b340,
  0x265e5a51, 0xe9b6c7aa, 0xd62f105d, 0x02441453, 0xd8a1e681, 0xe7d3fbc8, 0x21e1cde6, 0xc33707d6, 0xf4d50d87,
  0x455a14ed, 0xa9e3e905, 0xfcefa3f8, 0x676f02d9, 0x8d2a4c8a, 0xfffa3942, 0x8771f681, 0x6d9d6122, 0xfde5380c,
  0xa4beea44, 0x4bdecfa9, 0xf6bb4b60, 0xbebfbc70, 0x289b7ec6, 0xeaa127fa, 0xd4ef3085, 0x04881d05, 0xd9d4d039,
  0xe6db99e5, 0x1fa27cf8, 0xc4ac5665, 0xf4292244, 0x432aff97, 0xab9423a7, 0xfc93a039, 0x655b59c3, 0x8f0ccc92,
  0xffeff47d, 0x85845dd1, 0x6fa87e4f, 0xfe2ce6e0, 0xa3014314, 0x4e0811a1, 0xf7537e82, 0xbd3af235, 0x2ad7d2bb,
  0xeb86d391,
]);
/** The fractions of the cube roots of the first 80 primes. */
const CUBE_ROOTS = memory.data<u64>([
  0x428a2f98d728ae22, 0x7137449123ef65cd, 0xb5c0fbcfec4d3b2f, 0xe9b5dba58189dbbc, 0x3956c25bf348b538,
  0x59f111f1b605d019, 0x923f82a4af194f9b, 0xab1c5ed5da6d8118, 0xd807aa98a3030242, 0x12835b0145706fbe,
  0x243185be4ee4b28c, 0x550c7dc3d5ffb4e2, 0x72be5d74f27b896f, 0x80deb1fe3b1696b1, 0x9bdc06a725c71235,
  0xc19bf174cf692694, 0xe49b69c19ef14ad2, 0xefbe4786384f25e3, 0x0fc19dc68b8cd5b5, 0x240ca1cc77ac9c65,
  0x2de92c6f592b0275, 0x4a7484aa6ea6e483, 0x5cb0a9dcbd41fbd4, 0x76f988da831153b5, 0x983e5152ee66dfab,
  0xa831c66d2db43210, 0xb00327c898fb213f, 0xbf597fc7beef0ee4, 0xc6e00bf33da88fc2, 0xd5a79147930aa725,
  0x06ca6351e003826f, 0x142929670a0e6e70, 0x27b70a8546d22ffc, 0x2e1b21385c26c926, 0x4d2c6dfc5ac42aed,
  0x53380d139d95b3df, 0x650a73548baf63de, 0x766a0abb3c77b2a8, 0x81c2c92e47edaee6, 0x92722c851482353b,
  0xa2bfe8a14cf10364, 0xa81a664bbc423001, 0xc24b8b70d0f89791, 0xc76c51a30654be30, 0xd192e819d6ef5218,
  0xd69906245565a910, 0xf40e35855771202a, 0x106aa07032bbd1b8, 0x19a4c116b8d2d0c8, 0x1e376c085141ab53,
  0x2748774cdf8eeb99, 0x34b0bcb5e19b48a8, 0x391c0cb3c5c95a63, 0x4ed8aa4ae3418acb, 0x5b9cca4f7763e373,
  0x682e6ff3d6b2b8a3, 0x748f82ee5defb2fc, 0x78a5636f43172f60, 0x84c87814a1f0ab72, 0x8cc702081a6439ec,
  0x90befffa23631e28, 0xa4506cebde82bde9, 0xbef9a3f7b2c67915, 0xc67178f2e372532b, 0xca273eceea26619c,
  0xd186b8c721c0c207, 0xeada7dd6cde0eb1e, 0xf57d4f7fee6ed178, 0x06f067aa72176fba, 0x0a637dc5a2c898a6,
  0x113f9804bef90dae, 0x1b710b35131c471b, 0x28db77f523047d84, 0x32caab7b40c72493, 0x3c9ebe0a15c9bebc,
  0x431d67c49c100d4c, 0x4cc5d4becb3e42b6, 0x597f299cfc657e2a, 0x5fcb6fab3ad6faec, 0x6c44198c4a475817,
]);
/** The fractions of the square roots of the first 16 primes. */
const SQUARE_ROOTS = memory.data<u64>([
  0x6a09e667f3bcc908, 0xbb67ae8584caa73b, 0x3c6ef372fe94f82b, 0xa54ff53a5f1d36f1, 0x510e527fade682d1,
  0x9b05688c2b3e6c1f, 0x1f83d9abfb41bd6b, 0x5be0cd19137e2179, 0xcbbb9d5dc1059ed8, 0x629a292a367cd507,
  0x9159015a3070dd17, 0x152fecd8f70e5939, 0x67332667ffc00b31, 0x8eb44a8768581511, 0xdb0c2e0d64f98fa7,
  0x47b5481dbefa4fa4,
]);
const HEX_DIGITS = memory.data<u8>([48, 49, 50, 51, 52, 53, 54, 55, 56, 57, 97, 98, 99, 100, 101, 102]);
const STATE = memory.data(64, 16);
const SCHEDULE = memory.data(8 * 80, 16);

/**
 * Takes in a piece of a message, which is a whole number of blocks unless it is the last. That one is padded where it
 * lies, and then replaced by the digest in hexadecimal.
 */
export function digest(bits: u32, data: usize, length: usize, lengthBefore: usize, isLast: bool): void {
  const blockSize: usize = bits > 256 ? 128 : 64;
  if (lengthBefore == 0) begin(bits);
  const end = isLast ? pad(bits, data, length, lengthBefore, blockSize) : data + length;
  for (let block = data; block < end; block += blockSize) {
    if (bits == MD5) compressMd5(block);
    else if (bits == SHA1) compressSha1(block);
    else if (bits <= 256) compressSha2<u32>(block);
    else compressSha2<u64>(block);
  }
  if (isLast) writeHex(bits, data);
}

function begin(bits: u32): void {
  if (bits <= SHA1) {
    store<u64>(STATE, 0xefcdab8967452301);
    store<u64>(STATE, 0x1032547698badcfe, 8);
    store<u32>(STATE, 0xc3d2e1f0, 16);
    return;
  }
  const roots = SQUARE_ROOTS + (bits == 224 || bits == 384 ? 64 : 0);
  for (let index: usize = 0; index < 8; index++) {
    const root = load<u64>(roots + 8 * index);
    if (bits > 256) store<u64>(STATE + 8 * index, root);
    else store<u32>(STATE + 4 * index, u32(bits == 256 ? root >> 32 : root));
  }
}

/** Returns where the padding ends. */
function pad(bits: u32, data: usize, length: usize, lengthBefore: usize, blockSize: usize): usize {
  const end = data + ((length + blockSize / 8 + blockSize) & ~(blockSize - 1));
  for (let place = data + length; place < end; place += 16) v128.store(place, i8x16.splat(0));
  store<u8>(data + length, 0x80);
  const messageBits = u64(lengthBefore + length) << 3;
  store<u64>(end - 8, bits == MD5 ? messageBits : bswap<u64>(messageBits));
  return end;
}

function writeHex(bits: u32, target: usize): void {
  const digits = v128.load(HEX_DIGITS);
  for (let offset: usize = 0; offset < usize(bits >> 3); offset += 16) {
    let bytes = v128.load(STATE + offset);
    if (bits > 256) bytes = i8x16.shuffle(bytes, bytes, 7, 6, 5, 4, 3, 2, 1, 0, 15, 14, 13, 12, 11, 10, 9, 8);
    else if (bits != MD5) {
      bytes = i8x16.shuffle(bytes, bytes, 3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12);
    }
    const high = i8x16.swizzle(digits, i8x16.shr_u(bytes, 4));
    const low = i8x16.swizzle(digits, v128.and(bytes, i8x16.splat(15)));
    const place = target + 2 * offset;
    v128.store(place, i8x16.shuffle(high, low, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23));
    v128.store(
      place,
      i8x16.shuffle(high, low, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31),
      16,
    );
  }
}

function wordAt<Word>(words: usize, index: usize): Word {
  return load<Word>(words + sizeof<Word>() * index);
}

function addToState<Word extends number>(index: usize, word: Word): void {
  store<Word>(STATE + sizeof<Word>() * index, wordAt<Word>(STATE, index) + word);
}

function choose<Word extends number>(selector: Word, ifSet: Word, ifClear: Word): Word {
  return ifClear ^ (selector & (ifSet ^ ifClear));
}

function chooseByLast(ifSet: u32, ifClear: u32, selector: u32): u32 {
  return (ifClear & ~selector) + (ifSet & selector);
}

function majority<Word extends number>(x: Word, y: Word, z: Word): Word {
  return (x & (y | z)) | (y & z);
}

function parity(x: u32, y: u32, z: u32): u32 {
  return x ^ (y ^ z);
}

function md5LastMix(x: u32, y: u32, z: u32): u32 {
  return y ^ (x | ~z);
}

/** Each round of MD5 goes through the block with a stride of its own. */
function md5Input(block: usize, step: usize, stride: usize, first: usize): u32 {
  return wordAt<u32>(block, (stride * step + first) & 15) + wordAt<u32>(SINES, step);
}

function compressMd5(block: usize): void {
  let a = wordAt<u32>(STATE, 0);
  let b = wordAt<u32>(STATE, 1);
  let c = wordAt<u32>(STATE, 2);
  let d = wordAt<u32>(STATE, 3);
  for (let step: usize = 0; step < 16; step += 4) {
    a = b + rotl<u32>(a + md5Input(block, step, 1, 0) + choose<u32>(b, c, d), 7);
    d = a + rotl<u32>(d + md5Input(block, step + 1, 1, 0) + choose<u32>(a, b, c), 12);
    c = d + rotl<u32>(c + md5Input(block, step + 2, 1, 0) + choose<u32>(d, a, b), 17);
    b = c + rotl<u32>(b + md5Input(block, step + 3, 1, 0) + choose<u32>(c, d, a), 22);
  }
  for (let step: usize = 16; step < 32; step += 4) {
    a = b + rotl<u32>(a + md5Input(block, step, 5, 1) + chooseByLast(b, c, d), 5);
    d = a + rotl<u32>(d + md5Input(block, step + 1, 5, 1) + chooseByLast(a, b, c), 9);
    c = d + rotl<u32>(c + md5Input(block, step + 2, 5, 1) + chooseByLast(d, a, b), 14);
    b = c + rotl<u32>(b + md5Input(block, step + 3, 5, 1) + chooseByLast(c, d, a), 20);
  }
  for (let step: usize = 32; step < 48; step += 4) {
    a = b + rotl<u32>(a + md5Input(block, step, 3, 5) + parity(b, c, d), 4);
    d = a + rotl<u32>(d + md5Input(block, step + 1, 3, 5) + parity(a, b, c), 11);
    c = d + rotl<u32>(c + md5Input(block, step + 2, 3, 5) + parity(d, a, b), 16);
    b = c + rotl<u32>(b + md5Input(block, step + 3, 3, 5) + parity(c, d, a), 23);
  }
  for (let step: usize = 48; step < 64; step += 4) {
    a = b + rotl<u32>(a + md5Input(block, step, 7, 0) + md5LastMix(b, c, d), 6);
    d = a + rotl<u32>(d + md5Input(block, step + 1, 7, 0) + md5LastMix(a, b, c), 10);
    c = d + rotl<u32>(c + md5Input(block, step + 2, 7, 0) + md5LastMix(d, a, b), 15);
    b = c + rotl<u32>(b + md5Input(block, step + 3, 7, 0) + md5LastMix(c, d, a), 21);
  }
  addToState<u32>(0, a);
  addToState<u32>(1, b);
  addToState<u32>(2, c);
  addToState<u32>(3, d);
}

/** Starts the schedule with the 16 big-endian words of a block. */
function loadSchedule<Word>(block: usize): void {
  for (let offset: usize = 0; offset < 16 * sizeof<Word>(); offset += 16) {
    const bytes = v128.load(block + offset);
    const words =
      sizeof<Word>() == 4
        ? i8x16.shuffle(bytes, bytes, 3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12)
        : i8x16.shuffle(bytes, bytes, 7, 6, 5, 4, 3, 2, 1, 0, 15, 14, 13, 12, 11, 10, 9, 8);
    v128.store(SCHEDULE + offset, words);
  }
}

function compressSha1(block: usize): void {
  loadSchedule<u32>(block);
  for (let place = SCHEDULE; place < SCHEDULE + 4 * 64; place += 4) {
    const mixed =
      load<u32>(place) ^ load<u32>(place, 4 * 2) ^ load<u32>(place, 4 * 8) ^ load<u32>(place, 4 * 13);
    store<u32>(place, rotl<u32>(mixed, 1), 4 * 16);
  }
  let a = wordAt<u32>(STATE, 0);
  let b = wordAt<u32>(STATE, 1);
  let c = wordAt<u32>(STATE, 2);
  let d = wordAt<u32>(STATE, 3);
  let e = wordAt<u32>(STATE, 4);
  for (let step: usize = 0; step < 80; step++) {
    let mixed: u32;
    if (step < 20) mixed = choose<u32>(b, c, d) + 0x5a827999;
    else if (step < 40) mixed = parity(b, c, d) + 0x6ed9eba1;
    else if (step < 60) mixed = majority<u32>(b, c, d) + 0x8f1bbcdc;
    else mixed = parity(b, c, d) + 0xca62c1d6;
    const next = mixed + e + wordAt<u32>(SCHEDULE, step) + rotl<u32>(a, 5);
    e = d;
    d = c;
    c = rotl<u32>(b, 30);
    b = a;
    a = next;
  }
  addToState<u32>(0, a);
  addToState<u32>(1, b);
  addToState<u32>(2, c);
  addToState<u32>(3, d);
  addToState<u32>(4, e);
}

/** SHA-256 on words of 32 bits and SHA-512 on words of 64 differ only in their rounds, constants and shifts. */
function compressSha2<Word extends number>(block: usize): void {
  const isWide = sizeof<Word>() == 8;
  const rounds: usize = isWide ? 80 : 64;
  loadSchedule<Word>(block);
  for (let step: usize = 16; step < rounds; step++) {
    const far = wordAt<Word>(SCHEDULE, step - 15);
    const near = wordAt<Word>(SCHEDULE, step - 2);
    const farMix =
      rotr<Word>(far, isWide ? 1 : 7) ^ rotr<Word>(far, isWide ? 8 : 18) ^ (far >> (isWide ? 7 : 3));
    const nearMix =
      rotr<Word>(near, isWide ? 19 : 17) ^ rotr<Word>(near, isWide ? 61 : 19) ^ (near >> (isWide ? 6 : 10));
    const carried = wordAt<Word>(SCHEDULE, step - 16) + wordAt<Word>(SCHEDULE, step - 7);
    store<Word>(SCHEDULE + sizeof<Word>() * step, carried + farMix + nearMix);
  }
  let a = wordAt<Word>(STATE, 0);
  let b = wordAt<Word>(STATE, 1);
  let c = wordAt<Word>(STATE, 2);
  let d = wordAt<Word>(STATE, 3);
  let e = wordAt<Word>(STATE, 4);
  let f = wordAt<Word>(STATE, 5);
  let g = wordAt<Word>(STATE, 6);
  let h = wordAt<Word>(STATE, 7);
  for (let step: usize = 0; step < rounds; step++) {
    const constant = load<Word>(CUBE_ROOTS + 8 * step, isWide ? 0 : 4);
    const eMix =
      rotr<Word>(e, isWide ? 14 : 6) ^ rotr<Word>(e, isWide ? 18 : 11) ^ rotr<Word>(e, isWide ? 41 : 25);
    const aMix =
      rotr<Word>(a, isWide ? 28 : 2) ^ rotr<Word>(a, isWide ? 34 : 13) ^ rotr<Word>(a, isWide ? 39 : 22);
    const sum = h + constant + wordAt<Word>(SCHEDULE, step) + choose<Word>(e, f, g) + eMix;
    const next = sum + aMix + majority<Word>(a, b, c);
    h = g;
    g = f;
    f = e;
    e = d + sum;
    d = c;
    c = b;
    b = a;
    a = next;
  }
  addToState<Word>(0, a);
  addToState<Word>(1, b);
  addToState<Word>(2, c);
  addToState<Word>(3, d);
  addToState<Word>(4, e);
  addToState<Word>(5, f);
  addToState<Word>(6, g);
  addToState<Word>(7, h);
}
