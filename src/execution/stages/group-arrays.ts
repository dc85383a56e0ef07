import { type Code, code } from "../../../codegen/code.js";
import { isNumberStorage, type Storage } from "../../../runtime/columns/storage.js";
import type { GroupArray } from "../../../runtime/stages/group-table.js";
import type { StageContext } from "./stage-context.js";

/** One group's element of one of a `GroupTable`'s arrays. */
export interface Accumulator {
  readonly array: number;
  /** Code that can be read and assigned. */
  readonly element: Code;
}

/** Declares the arrays of a `GroupTable` as the code that uses them is generated. */
export class GroupArrays {
  readonly specs: GroupArray[] = [];
  /** Statements that load every variable again, once the table has grown. */
  readonly reloads: Code[] = [];

  /** Without a `group` there is just one, and its numbers live in variables while the loop runs. */
  constructor(
    private readonly stage: StageContext,
    readonly group: Code | undefined,
    private readonly growsInLoop: boolean,
  ) {}

  accumulator(hint: string, storage: Storage, initial: GroupArray["initial"]): Accumulator {
    const array = this.specs.length;
    if (this.group !== undefined || !isNumberStorage(storage)) {
      return { array, element: code`${this.declare(`${hint}s`, storage, initial)}[${this.group ?? 0}]` };
    }
    this.specs.push({ storage, initial });
    const element = this.stage.builder.hoist(hint, code`state.arrays[${array}][0]`, code`let`);
    this.stage.epilogue.push(code`state.arrays[${array}][0] = ${element};`);
    return { array, element };
  }

  /** Adds an array, and returns its name. */
  declare(hint: string, storage: Storage, initial: GroupArray["initial"]): Code {
    this.specs.push({ storage, initial });
    return this.load(hint, code`state.arrays[${this.specs.length - 1}]`);
  }

  /** A variable for a part of the table that growing replaces. */
  load(hint: string, part: Code): Code {
    const name = this.stage.builder.hoist(hint, part, this.growsInLoop ? code`let` : code`const`);
    this.reloads.push(code`${name} = ${part};`);
    return name;
  }
}
