/** Parts of a document written out again, as Spark's functions return them. */
import { formatDouble } from "../numbers/float-text.js";
import { JsonNumber } from "./json-parse.js";
import { ARRAY, OBJECT } from "./json-bytes.js";
import type { JsonReader, JsonScalar } from "./json-reader.js";

/** Unlike JavaScript, Spark writes the digits of an escape in upper case. */
export function quoteJson(text: string): string {
  const quoted = JSON.stringify(text);
  if (!quoted.includes("\\u")) return quoted;
  return quoted.replaceAll(/\\(?:u(.{4})|.)/g, (escape, digits?: string) =>
    digits === undefined ? escape : `\\u${digits.toUpperCase()}`,
  );
}

export function escapeUnits(json: string, units: RegExp): string {
  return json.replaceAll(
    units,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}`,
  );
}

/** In a copy, Spark also escapes the characters beyond the BMP. */
function copyString(text: string): string {
  return escapeUnits(quoteJson(text), /[\ud800-\udfff]/g);
}

export function doubleOfJson({ text }: JsonNumber): number {
  return Number(text.replace("INF", "Infinity"));
}

function copyScalar(scalar: JsonScalar): string {
  if (typeof scalar === "string") return copyString(scalar);
  if (!(scalar instanceof JsonNumber)) return String(scalar);
  if (scalar.isInteger) return scalar.text === "-0" ? "0" : scalar.text;
  const number = doubleOfJson(scalar);
  return Number.isFinite(number) ? formatDouble(number) : `"${number}"`;
}

/** The next value without spaces, its fractions respelt as DOUBLEs. */
export function copyValue(reader: JsonReader): string {
  const first = reader.peek();
  if (first !== OBJECT && first !== ARRAY) return copyScalar(reader.scalar());
  const members: string[] = [];
  for (let more = reader.enter(); more; more = reader.advance(first)) {
    const label = first === OBJECT ? `${copyString(reader.name())}:` : "";
    members.push(label + copyValue(reader));
  }
  return first === OBJECT ? `{${members.join(",")}}` : `[${members.join(",")}]`;
}

/** The contents of a string, or a copy of any other value. */
export function textOfValue(reader: JsonReader): string {
  return reader.atString() ? reader.string() : copyValue(reader);
}
