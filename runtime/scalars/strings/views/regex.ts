/** The functions of a regular expression, over UTF-8. Each gives `undefined` where it leaves a text to the plain code. */
import { checkClockAfterRow } from "../../../scheduling/slice-clock.js";
import type { ListBuffer } from "../../collections/list-buffer.js";
import { stepsAllowedFor } from "../regex/backtracker.js";
import { groupRegister } from "../regex/program.js";
import { countCharacters, nextCharacter } from "./characters.js";
import type { StringView } from "./string-view.js";

/** The whole match is never opened as a group is, which leaves this register free. */
export const STEPS_LEFT = groupRegister(0) + 2;
const MOST_STEPS = 2 ** 30;
/** A row that takes more may have used up its slice of time. */
const QUICK_STEPS = 2 ** 16;

/** Generated for one pattern. */
export interface Matcher {
  /** After a match, where each group starts and ends; one that took no part starts at -1. */
  readonly registers: Int32Array;
  /** Throws a `RangeError` when it runs out of steps, or of stack. */
  readonly search: (text: StringView, from: number) => boolean;
}

export class ByteRegex {
  private matcher: Matcher | undefined = undefined;
  private registers: Int32Array = new Int32Array(0);
  private stepsAllowed = 0;
  private hasGivenUp = false;

  constructor(
    private readonly groupCount: number,
    private readonly makeMatcher: () => Matcher,
  ) {}

  test(text: StringView): boolean | undefined {
    return this.unlessGivenUp(this.findFirst(text, text.start));
  }

  count(text: StringView): number | undefined {
    let count = 0;
    for (let found = this.findFirst(text, text.start); found; found = this.findNext(text)) count++;
    return this.unlessGivenUp(count);
  }

  /** From 1; 0 if there is no match. */
  position(text: StringView): number | undefined {
    if (!this.findFirst(text, text.start)) return this.unlessGivenUp(0);
    return countCharacters(text, text.start, this.startOf(0)) + 1;
  }

  extract(result: StringView, text: StringView, group: number): StringView | undefined {
    if (!this.hasGroup(group)) return undefined;
    if (!this.findFirst(text, text.start) || this.startOf(group) < 0) {
      return this.unlessGivenUp(result.cut(text, text.start, text.start));
    }
    return result.cut(text, this.startOf(group), this.endOf(group));
  }

  extractAll(result: ListBuffer, text: StringView, group: number): ListBuffer | undefined {
    if (!this.hasGroup(group)) return undefined;
    result.clearOver(text);
    for (let found = this.findFirst(text, text.start); found; found = this.findNext(text)) {
      if (this.startOf(group) < 0) result.addSpan(false, text.start, text.start);
      else result.addSpan(false, this.startOf(group), this.endOf(group));
    }
    return this.unlessGivenUp(result);
  }

  split(result: ListBuffer, text: StringView, limit: number): ListBuffer | undefined {
    result.clearOver(text);
    let from = text.start;
    let found = this.findFirst(text, from);
    for (; found && result.length !== limit - 1; found = this.findNext(text)) {
      if (this.endOf(0) === text.start) continue;
      result.addSpan(false, from, this.startOf(0));
      from = this.endOf(0);
    }
    result.addSpan(false, from, text.end);
    return this.unlessGivenUp(result);
  }

  /** The replacement is made of texts and the numbers of groups. */
  replace(
    result: StringView,
    text: StringView,
    replacement: readonly (StringView | number)[],
    start: number,
  ): StringView | undefined {
    if (!this.findFirst(text, start)) return this.unlessGivenUp(result.cut(text, text.start, text.end));
    result.clear();
    let from = text.start;
    do {
      result.appendSpan(text, from, this.startOf(0));
      for (const part of replacement) {
        if (typeof part !== "number") result.append(part);
        else if (this.startOf(part) >= 0) result.appendSpan(text, this.startOf(part), this.endOf(part));
      }
      from = this.endOf(0);
    } while (this.findNext(text));
    return this.unlessGivenUp(result.appendSpan(text, from, text.end));
  }

  private hasGroup(group: number): boolean {
    return group >= 0 && group <= this.groupCount;
  }

  private startOf(group: number): number {
    return this.registers[groupRegister(group)];
  }

  private endOf(group: number): number {
    return this.registers[groupRegister(group) + 1];
  }

  private unlessGivenUp<Result>(result: Result): Result | undefined {
    return this.hasGivenUp ? undefined : result;
  }

  private findFirst(text: StringView, from: number): boolean {
    if (this.matcher === undefined) {
      this.matcher = this.makeMatcher();
      this.registers = this.matcher.registers;
    }
    this.hasGivenUp = false;
    this.registers[STEPS_LEFT] = this.stepsAllowed = Math.min(stepsAllowedFor(text.length), MOST_STEPS) | 0;
    return this.find(text, from);
  }

  private findNext(text: StringView): boolean {
    const end = this.endOf(0);
    const from = end === this.startOf(0) ? nextCharacter(text, end) : end;
    return from <= text.end && this.find(text, from);
  }

  private find(text: StringView, from: number): boolean {
    try {
      const isFound = (this.matcher as Matcher).search(text, from);
      if (this.stepsAllowed - this.registers[STEPS_LEFT] > QUICK_STEPS) checkClockAfterRow();
      return isFound;
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      this.hasGivenUp = true;
      return false;
    }
  }
}

export function splitCharacters(result: ListBuffer, text: StringView, limit: number): ListBuffer {
  result.clearOver(text);
  let from = text.start;
  do {
    const end = result.length === limit - 1 ? text.end : Math.min(nextCharacter(text, from), text.end);
    result.addSpan(false, from, end);
    from = end;
  } while (from < text.end);
  return result;
}
