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
  const known = memory.get(key);
  if (known !== undefined || memory.has(key)) return known as Result;
  const made = make();
  memory.set(key, made);
  return made;
}
