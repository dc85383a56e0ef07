import type { Table } from "@uwdata/flechette";
import type { Batch } from "../../../runtime/columns/vector.js";
import { unsupported } from "../../../runtime/errors.js";
import type { StructType } from "../../types/data-type.js";

/** A Flechette table of the batches. This module loads Flechette, so import it dynamically. */
export function toArrow(_schema: StructType, _batches: readonly Batch[]): Table {
  throw unsupported("Making an Arrow table");
}
