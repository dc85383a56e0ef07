/** Copies 16 bytes at a time, and so up to 16 too many. */
@inline
export function copyForward(to: usize, from: usize, length: usize): void {
  v128.store(to, v128.load(from));
  for (let done: usize = 16; done < length; done += 16) v128.store(to + done, v128.load(from + done));
}

/** Repeats earlier output, which may overlap what is being written. */
@inline
export function copyMatch(to: usize, distance: usize, length: usize): void {
  const from = to - distance;
  if (distance >= 16 || distance >= length) {
    copyForward(to, from, length);
  } else if (distance >= 8) {
    for (let done: usize = 0; done < length; done += 8) store<u64>(to + done, load<u64>(from + done));
  } else {
    for (let done: usize = 0; done < length; done++) store<u8>(to + done, load<u8>(from + done));
  }
}
