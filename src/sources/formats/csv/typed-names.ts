/** Signs that numbers or dates in a first row are names, as in `region,2023,2024`, and not values. */
import { isUsualName } from "./column-names.js";
import { looksTyped } from "./evidence.js";
import type { Column, SampleRow } from "./sample.js";
import { readMoment, readNumber } from "./spellings.js";

/** One sign may be chance. */
const HINT = 1;
const PROOF = 2;

/** 0 if nothing speaks for names, 1 if something does, and more if that leaves no doubt. */
export function weighTypedNames(columns: readonly Column[], below: readonly SampleRow[]): number {
  const typed = columns.filter(({ top }) => looksTyped(top));
  const labels = columns.filter((column) => !typed.includes(column));
  if (typed.some(isDateOverNumbers)) return PROOF;

  const hints = [
    labels.some(({ top, values }) => isUsualName(top) && !values.some(isUsualName)),
    isRowIndex(columns[0], below),
    typed.every(({ values }) => values.length > 1 && !values.some(looksTyped)),
    typed.length > 1 && new Set(typed.map(({ top }) => top)).size === typed.length && typed.every(isOutlier),
  ];
  // Without a label, `1,2,3,4` is as good a first row of values as any.
  const series = Math.min(weighSeries(typed, below), labels.length > 0 ? PROOF : HINT);
  return Math.max(weighYears(typed), series) + HINT * hints.filter(Boolean).length;
}

/** NaN for what is none. */
function numberOf(text: string): number {
  return Number((readNumber(text, ".") ?? readNumber(text, ","))?.text);
}

function isDateOverNumbers({ top, values }: Column): boolean {
  return readMoment(top) !== undefined && values.length > 0 && !values.map(numberOf).some(Number.isNaN);
}

/** The column that R and pandas add, which has no name and no gap. */
function isRowIndex({ top, values }: Column, below: readonly SampleRow[]): boolean {
  return top === "" && below.length > 1 && new Set(values).size === below.length;
}

/** An integer that is the only one in its column, or lies far from the other numbers. */
function isOutlier({ top, values }: Column): boolean {
  const number = numberOf(top);
  if (!/^\d+$/.test(top) || values.length < 2) return false;
  if (values.every((value) => /\d[.,]\d/.test(value))) return true;
  const numbers = values.map(numberOf);
  const [least, greatest] = [Math.min(...numbers), Math.max(...numbers)];
  return values.length > 4 && Math.max(least - number, number - greatest) > 3 * (greatest - least + 1);
}

function weighYears(typed: readonly Column[]): number {
  const isYear = (text: string): boolean => /^(19|20)\d\d$/.test(text);
  const values = typed.flatMap((column) => column.values);
  if (!typed.every(({ top }) => isYear(top)) || values.filter(isYear).length > values.length / 2) return 0;
  const steps = stepsOf(typed.map(({ top }) => top));
  const isSequence = steps.length > 1 || Math.abs(steps[0]) <= 10;
  if (isSequence && isSorted(steps)) return PROOF;
  return values.length > 0 ? HINT : 0;
}

/** Neighbouring numbers in an order that the rows below do not have. */
function weighSeries(typed: readonly Column[], below: readonly SampleRow[]): number {
  const [from, to] = [typed[0].position, typed[typed.length - 1].position + 1];
  if (to - from !== typed.length) return 0;
  const steps = stepsOf(typed.map(({ top }) => top));
  const others = below
    .map(({ cells }) => stepsOf(cells.slice(from, to)))
    .filter((rowSteps) => !rowSteps.some(Number.isNaN));
  const isAlone = (test: (steps: number[]) => boolean): boolean =>
    test(steps) && others.filter(test).length < others.length / 2;
  if (steps.length > 1 && isAlone(isEven)) return steps.length > 2 ? PROOF : HINT;
  return steps.length > 3 && others.length > 1 && isAlone(isSorted) ? HINT : 0;
}

function stepsOf(cells: readonly string[]): number[] {
  const numbers = cells.map((cell) => numberOf(cell.trim()));
  return numbers.slice(1).map((number, index) => number - numbers[index]);
}

function isSorted(steps: readonly number[]): boolean {
  return steps.every((step) => step > 0) || steps.every((step) => step < 0);
}

function isEven(steps: readonly number[]): boolean {
  return steps.every((step) => Math.abs(step / steps[0] - 1) < 1e-9);
}
