/** The keys of the objects that stand for rows or structs. */
interface RecordShape {
  readonly keys: readonly string[];
  /**
   * Has every key as its own property. Spreading it is fast, gives each copy one hidden class, and makes an
   * assignment to `__proto__` an ordinary one.
   */
  readonly blank: Readonly<Record<string, unknown>>;
}

/** A name that repeats gets a suffix, `id` then `id_1`, so that no value is lost. */
export function recordShapeOf(names: readonly string[]): RecordShape {
  const reserved = new Set(names);
  const used = new Set<string>();
  const keys = names.map((name) => {
    let key = name;
    for (let suffix = 1; used.has(key) || (key !== name && reserved.has(key)); suffix++) {
      key = `${name}_${suffix}`;
    }
    used.add(key);
    return key;
  });
  return { keys, blank: Object.fromEntries(keys.map((key) => [key, null])) };
}
