/** The words of the pattern letters, in US English. */
import { MONTH_NAMES, WEEKDAY_NAMES } from "./calendar.js";

function abbreviated(names: readonly string[]): readonly string[] {
  return names.map((name) => name.slice(0, 3));
}

export const SHORT_MONTH_NAMES = abbreviated(MONTH_NAMES);
export const SHORT_WEEKDAY_NAMES = abbreviated(WEEKDAY_NAMES);

/** The words of a field, from its lowest value up; `undefined` where it is written in digits. */
export function namesOf(letter: string, count: number): readonly string[] | undefined {
  const isFull = count === 4;
  if (letter === "G") return isFull ? ["Before Christ", "Anno Domini"] : ["BC", "AD"];
  if (letter === "E") return isFull ? WEEKDAY_NAMES : SHORT_WEEKDAY_NAMES;
  if (letter === "a") return ["AM", "PM"];
  if (count < 3) return undefined;
  if (letter === "M" || letter === "L") return isFull ? MONTH_NAMES : SHORT_MONTH_NAMES;
  if (letter !== "Q" && letter !== "q") return undefined;
  return isFull ? ["1st quarter", "2nd quarter", "3rd quarter", "4th quarter"] : ["Q1", "Q2", "Q3", "Q4"];
}

/** The value of a field's first word. */
export function lowestValueOf(letter: string): number {
  return "MLQq".includes(letter) ? 1 : 0;
}
