import type { Lease } from "../../../../runtime/columns/lease.js";
import type { TypedStorage } from "../../../../runtime/columns/storage.js";
import type { Vector } from "../../../../runtime/columns/vector.js";
import type { Divider } from "../../../../runtime/kernels/sorting/pieces.js";
import type { TypedWindow } from "../../../../runtime/kernels/windows/typed-windows.js";
import type { Expression } from "../../../expressions/expression.js";
import type { AddedColumn } from "../sort/sorted-pipeline.js";

/** The stored column of one of a window's children. A constant argument has none. */
export type ColumnOf = (child: Expression) => Vector | undefined;

/** The rows that windows are evaluated over, and the means to do it. */
export interface WindowInput {
  readonly columnOf: ColumnOf;
  readonly rowCount: number;
  readonly lease: Lease;
  readonly divide: Divider;
}

/** How a function runs in typed arrays. */
export interface Choice extends Pick<TypedWindow, "computes">, Pick<AddedColumn, "picks"> {
  readonly storage: TypedStorage;
  readonly skipped?: Uint8Array | null;
}
