import { QueryError } from "../../../errors.js";
import { nextIndex, previousIndex } from "../code-points.js";
import { groupRegister, type LoopStep, matchesAt, type Program, type RunStep, type Step } from "./program.js";
import type { CaseFolding, RegexMatch } from "./syntax.js";

const BASE_STEPS = 10_000_000;
const STEPS_PER_CHARACTER = 32;
/** Bounds the memory that choice points and the trail take. */
const MOST_PENDING = 2_000_000;
const FAILED = -1;

interface ChoicePoint {
  readonly step: Step;
  position: number;
  /** After a run, every position down to this one is to be tried. */
  readonly earliest: number;
  readonly trailLength: number;
}

export function stepsAllowedFor(length: number): number {
  return BASE_STEPS + STEPS_PER_CHARACTER * length;
}

function folded(text: string, folding: CaseFolding): string {
  if (folding === "unicode") return text.toUpperCase();
  return folding === "none" ? text : text.replaceAll(/[a-z]+/g, (letters) => letters.toUpperCase());
}

/** Searches one text as Java would, but gives up after a number of steps that is linear in its length. */
export class Backtracker {
  private readonly registers: Int32Array;
  private readonly choices: ChoicePoint[] = [];
  /** Pairs of a register and the value to give back to it. */
  private readonly trail: number[] = [];
  private stepsLeft: number;
  private previousEnd: number | undefined;

  constructor(
    private readonly pattern: string,
    private readonly program: Program,
    private readonly groupCount: number,
    private readonly text: string,
  ) {
    this.registers = new Int32Array(program.registerCount).fill(FAILED);
    this.stepsLeft = stepsAllowedFor(text.length);
  }

  find(from: number): RegexMatch | null {
    const { text } = this;
    this.previousEnd ??= from;
    for (let start = from; start <= text.length; start = nextIndex(text, start)) {
      const end = this.run(this.program.start, start);
      if (end === FAILED) continue;
      const match: [string, ...(string | undefined)[]] = [text.slice(start, end)];
      for (let index = 1; index <= this.groupCount; index++) match.push(this.captured(groupRegister(index)));
      this.undoTo(0);
      this.previousEnd = end;
      return Object.assign(match, { index: start });
    }
    return null;
  }

  /** Where the first match from `start` ends. It leaves no choice point behind, and on failure no change. */
  private run(first: Step, start: number, requiredEnd?: number): number {
    const { choices } = this;
    const base = choices.length;
    const trailLength = this.trail.length;
    let step = first;
    let position = start;
    for (;;) {
      if (--this.stepsLeft < 0 || choices.length + this.trail.length > MOST_PENDING) throw this.exhausted();
      if (step.kind === "loop") {
        step = this.continueLoop(step, position);
      } else if (step.kind !== "accept") {
        position = this.perform(step, position);
        step = step.next;
      } else if (requiredEnd === undefined || position === requiredEnd) {
        choices.length = base;
        return position;
      } else {
        position = FAILED;
      }
      if (position !== FAILED) continue;

      if (choices.length === base) {
        this.undoTo(trailLength);
        return FAILED;
      }
      const choice = choices[choices.length - 1];
      ({ step, position } = choice);
      this.undoTo(choice.trailLength);
      if (position > choice.earliest) choice.position = previousIndex(this.text, position);
      else choices.pop();
    }
  }

  /** The position after a step. */
  private perform(step: Exclude<Step, { kind: "accept" | "loop" }>, position: number): number {
    switch (step.kind) {
      case "set":
        return step.set.after(this.text, position);
      case "run":
        return this.consumeRun(step, position);
      case "assertion":
        return matchesAt(step.regex, this.text, position) ? position : FAILED;
      case "previousMatchEnd":
        return position === this.previousEnd ? position : FAILED;
      case "atomic":
        return this.run(step.body, position);
      case "look":
        return this.looks(step.body, position, step.reach) === step.negated ? FAILED : position;
      case "backreference":
        return this.repeatCapture(this.captured(step.register), step.folding, position);
      case "fork":
        this.offer(step.otherwise, position);
        return position;
      case "openGroup":
        this.assign(step.register + 2, position);
        return position;
      case "closeGroup":
        this.assign(step.register, this.registers[step.register + 2]);
        this.assign(step.register + 1, position);
        return position;
      case "startLoop":
        this.assign(step.register, 0);
        return position;
      case "startRound":
        this.assign(step.register, this.registers[step.register] + 1);
        this.assign(step.register + 1, position);
        return position;
    }
  }

  private continueLoop({ register, min, max, lazy, round, next }: LoopStep, position: number): Step {
    const rounds = this.registers[register];
    const wasEmpty = rounds > 0 && this.registers[register + 1] === position;
    if (wasEmpty || rounds >= max) return next;
    if (rounds < min) return round;
    this.offer(lazy ? round : next, position);
    return lazy ? next : round;
  }

  private consumeRun({ set, min, max, next }: RunStep, start: number): number {
    let position = start;
    let earliest = start;
    let count = 0;
    while (count < max) {
      const after = set.after(this.text, position);
      if (after === FAILED) break;
      position = after;
      if (++count === min) earliest = position;
    }
    this.stepsLeft -= count;
    if (count > min) this.offer(next, previousIndex(this.text, position), earliest);
    return count < min ? FAILED : position;
  }

  private looks(body: Step, position: number, reach: number | undefined): boolean {
    if (reach === undefined) return this.run(body, position) !== FAILED;
    for (
      let start = position, left = reach;
      start >= 0 && left >= 0;
      start = previousIndex(this.text, start), left--
    ) {
      if (this.run(body, start, position) !== FAILED) return true;
    }
    return false;
  }

  private repeatCapture(capture: string | undefined, folding: CaseFolding, position: number): number {
    if (capture === undefined) return FAILED;
    this.stepsLeft -= capture.length;
    const end = position + capture.length;
    const isSame =
      end <= this.text.length && folded(this.text.slice(position, end), folding) === folded(capture, folding);
    return isSame ? end : FAILED;
  }

  private captured(register: number): string | undefined {
    const start = this.registers[register];
    return start === FAILED ? undefined : this.text.slice(start, this.registers[register + 1]);
  }

  private offer(step: Step, position: number, earliest = position): void {
    this.choices.push({ step, position, earliest, trailLength: this.trail.length });
  }

  private assign(register: number, value: number): void {
    this.trail.push(this.registers[register], register);
    this.registers[register] = value;
  }

  private undoTo(length: number): void {
    const { trail, registers } = this;
    while (trail.length > length) registers[trail.pop() as number] = trail.pop() as number;
  }

  private exhausted(): QueryError {
    return new QueryError(
      "LIMIT_EXCEEDED.REGEX",
      `The regular expression '${this.pattern}' backtracks too much on a text of length ${this.text.length}.`,
    );
  }
}
