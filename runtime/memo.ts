interface Memory<Key, Result> {
  has(key: Key): boolean;
  get(key: Key): Result | undefined;
  set(key: Key, result: Result): unknown;
}

/** What a map or a weak map holds for the key, made and stored if this is the first time. */
export function remembered<Key, Result>(
  memory: Memory<Key, Result>,
  key: Key,
  make: () => NoInfer<Result>,
): Result {
  if (!memory.has(key)) memory.set(key, make());
  return memory.get(key) as Result;
}
