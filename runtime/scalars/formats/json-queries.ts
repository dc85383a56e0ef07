/** What the functions without a schema read from a document. */
import { ARRAY, NULL_WORD, OBJECT } from "./json-bytes.js";
import { textOfValue } from "./json-copy.js";
import { JsonReader } from "./json-reader.js";

export const QUERY_READER = new JsonReader({ singleQuotes: true, controlCharacters: true });

export function countElements(reader: JsonReader): number | null {
  if (reader.peek() !== ARRAY) return null;
  let count = 0;
  for (let more = reader.enter(); more; more = reader.advance(ARRAY)) {
    reader.skipValue();
    count++;
  }
  return count;
}

export function listKeys(reader: JsonReader): string[] | null {
  if (reader.peek() !== OBJECT) return null;
  const keys: string[] = [];
  for (let more = reader.enter(); more; more = reader.advance(OBJECT)) {
    keys.push(reader.name());
    reader.skipValue();
  }
  return keys;
}

export function pickMembers(
  reader: JsonReader,
  keys: readonly (string | null)[],
): (string | null)[] | undefined {
  if (reader.peek() !== OBJECT) return undefined;
  const found = new Map<string | null, string>();
  for (let more = reader.enter(); more; more = reader.advance(OBJECT)) {
    const key = reader.name();
    if (keys.includes(key) && reader.peek() !== NULL_WORD) found.set(key, textOfValue(reader));
    else reader.skipValue();
  }
  return keys.map((key) => found.get(key) ?? null);
}
