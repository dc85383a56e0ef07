/**
 * The commonest filters on one column, as functions that all stages share. V8 optimises each once in a process,
 * so even a query's first run drops most of its rows at full speed, and the stage itself stays small.
 */
import { type NumberStorage, STORAGES } from "../runtime/columns/storage.js";
import { remembered } from "../runtime/memo.js";
import type { CodeBuilder } from "./builder.js";
import { type Code, code, lines, term } from "./code.js";
import { compile, type GeneratedRecipe } from "./compile.js";

/** What keeps a value: lying from `low` to `high`; its bit in `set`, counted from `base`; or a 1 in `table`. */
export type SelectorTest = "range" | "bitmap" | "table";

export interface SelectorShape {
  readonly test: SelectorTest;
  readonly storage: NumberStorage;
  /** Whether it takes the column's NULL flags, and drops those rows. */
  readonly nullable: boolean;
  /** Whether it narrows the list from `start` to `end`, rather than listing those rows of the column. */
  readonly narrows: boolean;
  /** Whether it keeps so few rows that a branch is predictable, and quicker than a store. */
  readonly keepsFew: boolean;
}

interface Test {
  readonly parameters: Code;
  /** `mask` is all ones, or 0 for a NULL, whose slot may hold any number. */
  keeps(value: Code, mask: Code | undefined): Code;
}

const TESTS: Readonly<Record<SelectorTest, Test>> = {
  range: {
    parameters: code`low, high`,
    keeps: (value) => term`+(${value} >= low) & +(${value} <= high)`,
  },
  bitmap: {
    parameters: code`set, base`,
    keeps: (value, mask) =>
      term`set[${masked(term`${value} - base`, mask)} >>> 5] >>> (${value} - base | 0) & 1`,
  },
  table: { parameters: code`table`, keeps: (value) => code`table[${value}]` },
};

function masked(value: Code, mask: Code | undefined): Code {
  return mask === undefined ? value : term`${value} & ${mask}`;
}

/** It also makes the function too long for V8 to inline, and so to compile again for each stage. */
const UNROLLED_ROWS = 8;

/** A name for `(column, nulls?, rows, start, end, ...parameters) => count`, which writes the rows that it keeps to `rows`. */
export function referToSelector(builder: CodeBuilder, hint: string, shape: SelectorShape): Code {
  const recipe: GeneratedRecipe = { generated: sourceOf(shape) };
  return builder.reference(hint, compile(recipe.generated), recipe);
}

const sources = new Map<string, string>();

function sourceOf(shape: SelectorShape): string {
  const key = Object.values(shape).join();
  return remembered(sources, key, () => generate(shape).text);
}

function generate({ test, storage, nullable, narrows, keepsFew }: SelectorShape): Code {
  const { parameters, keeps } = TESTS[test];
  const mask = nullable ? term`nulls[row] - 1` : undefined;
  const isKept = masked(keeps(code`value`, mask), mask);
  const visit = (position: Code): Code =>
    lines([
      code`row = ${narrows ? code`rows[${position}]` : position};`,
      code`value = column[row];`,
      keepsFew
        ? code`if (${isKept} !== 0) rows[count++] = row;`
        : code`rows[count] = row; count = count + ${isKept} | 0;`,
    ]);
  const arrays = nullable ? code`column, nulls` : code`column`;
  const unrolled = Array.from({ length: UNROLLED_ROWS }, (_, offset) => visit(term`next + ${offset} | 0`));
  // The second loop always has a turn, or V8 would leave it out of the optimised code. The comment keeps the
  // functions for different types of array apart.
  return code`return function select(${arrays}, rows, start, end, ${parameters}) {
    let count = 0, next = start, row = 0, value = 0;
    for (const last = end - ${UNROLLED_ROWS} | 0; next < last; next = next + ${UNROLLED_ROWS} | 0) {
      ${lines(unrolled)}
    }
    for (; next < end; next++) {
      ${visit(code`next`)}
    }
    return count;
  }; // ${STORAGES.indexOf(storage)}`;
}
