import type { Pool } from "../columns/nested-pool.js";
import type { Vector } from "../columns/vector.js";
import { GroupLists, type GroupListsSpec } from "./group-lists.js";
import { GroupTexts } from "./group-texts.js";

/** Holds states whose size varies, beside an int32 array that has an element for each group. */
export interface GroupStore {
  readonly byteLength: number;
  /** Whether it should be handed over, since finishing it cannot be paused. */
  readonly isFull: boolean;
  /** Its columns, each with a row for every group. `pools` has, for each, the pool of the codes that it was given. */
  finish(groupArray: Int32Array, pools: readonly (Pool | null)[]): Vector[];
}

export type GroupStoreSpec = GroupListsSpec | { readonly store: "texts" };

export function createStore(spec: GroupStoreSpec): GroupStore {
  return spec.store === "texts" ? new GroupTexts() : new GroupLists(spec);
}
