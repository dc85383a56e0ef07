import { code, type Code } from "../../../codegen/code.js";
import { wordName, type Words, wordsAt } from "../../../codegen/words.js";
import { isNumberStorage, type Storage } from "../../../runtime/columns/storage.js";
import type { GroupArray } from "../../../runtime/stages/accumulators.js";
import type { GroupStoreSpec } from "../../../runtime/stages/group-store.js";
import type { StageContext } from "./stage-context.js";

/** One group's element of one of a `GroupTable`'s arrays. */
export interface Accumulator {
  readonly array: number;
  /** Code that can be read and assigned. */
  readonly element: Code;
}

/** "one" is the single group of an aggregation without keys. A "small" table has room for all its groups. */
export type TableShape = "one" | "small" | "large" | "growing in the loop";

/** Declares the arrays of a `GroupTable` as the code that uses them is generated. */
export class GroupArrays {
  readonly specs: GroupArray[] = [];
  /** Statements that load every variable again, once the table has grown. */
  readonly reloads: Code[] = [];
  /** The number of the row's group. */
  readonly group: Code;
  private laneCount = 0;
  private lanes: { readonly cells: Code; readonly firstCell: Code } | undefined;

  constructor(
    private readonly stage: StageContext,
    readonly shape: TableShape,
  ) {
    this.group = shape === "one" ? code`0` : stage.builder.variable("group");
  }

  accumulator(hint: string, storage: Storage, initial: GroupArray["initial"], isSwept = false): Accumulator {
    const { builder, epilogue } = this.stage;
    const array = this.specs.length;
    const lane = storage === "float64" ? this.laneCount++ : undefined;

    if (this.shape === "one" && isNumberStorage(storage)) {
      // The numbers of a lone group live in variables while the loop runs.
      this.specs.push(lane === undefined ? { storage, initial } : { storage, initial, lane, isSwept });
      const home = lane === undefined ? code`state.arrays[${array}][0]` : code`state.cells[${lane}]`;
      const element = builder.hoist(hint, home, code`let`);
      epilogue.push(code`${home} = ${element};`);
      return { array, element };
    }
    if (lane === undefined) {
      return { array, element: code`${this.declare(`${hint}s`, storage, initial)}[${this.group}]` };
    }

    this.specs.push({ storage, initial, lane, isSwept });
    this.lanes ??= { cells: this.load("cells", code`state.cells`), firstCell: builder.variable("firstCell") };
    const { cells, firstCell } = this.lanes;
    return { array, element: code`${cells}[${firstCell} + ${builder.hoist(hint, code`${lane}`)}]` };
  }

  /** A 64-bit accumulator, as two words that can be read and assigned. */
  longAccumulator(hint: string, initial: bigint): { readonly array: number; readonly words: Words } {
    const { builder, epilogue } = this.stage;
    const array = this.specs.push({ storage: "bigint64", initial }) - 1;
    const homes = wordsAt(this.load(`${hint}s`, code`runtime.wordsOf(state.arrays[${array}])`), this.group);
    if (this.shape !== "one") return { array, words: homes };
    const words = homes.map((home, index) => builder.hoist(hint + wordName(index, 2), home, code`let`));
    epilogue.push(...homes.map((home, index) => code`${home} = ${words[index]};`));
    return { array, words };
  }

  /** What has to come between finding the group and using its accumulators, once all are declared. */
  get locating(): Code[] {
    const { lanes, group, laneCount } = this;
    return lanes === undefined ? [] : [code`const ${lanes.firstCell} = Math.imul(${group}, ${laneCount});`];
  }

  /** Adds an array, and returns its name. */
  declare(hint: string, storage: Storage, initial: GroupArray["initial"]): Code {
    this.specs.push({ storage, initial });
    return this.load(hint, code`state.arrays[${this.specs.length - 1}]`);
  }

  /** Adds a store, which is `state.stores` at the number that is returned. So is its array among `state.arrays`. */
  addStore(store: GroupStoreSpec): number {
    return this.specs.push({ storage: "int32", initial: 0, store }) - 1;
  }

  /** A variable for a part of the table that growing replaces. */
  load(hint: string, part: Code): Code {
    const name = this.stage.builder.hoist(
      hint,
      part,
      this.shape === "growing in the loop" ? code`let` : code`const`,
    );
    this.reloads.push(code`${name} = ${part};`);
    return name;
  }
}
