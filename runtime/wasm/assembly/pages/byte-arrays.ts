import { copyForward } from "./copy";

/**
 * Moves `count` values that each follow their length to `to`, which is at least 16 bytes before `from`, without the
 * lengths. Notes at `ends` where each ends, counting from `first`. Returns where it stopped reading, or 0 if a
 * value goes past `limit`.
 */
export function joinSized(
  from: usize,
  limit: usize,
  count: usize,
  to: usize,
  ends: usize,
  first: usize,
): usize {
  const origin = to - first;
  for (const last = ends + 4 * count; ends < last; ends += 4) {
    const length: usize = load<u32>(from);
    from += 4;
    if (from > limit || length > limit - from) return 0;
    copyForward(to, from, length);
    from += length;
    to += length;
    store<u32>(ends, to - origin);
  }
  return from;
}
