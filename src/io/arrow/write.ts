import { tableToIPC } from "@uwdata/flechette";
import type { Batch } from "../../../runtime/columns/vector.js";
import type { WriteFormat } from "../writer.js";
import { toArrow } from "./to-arrow.js";

export const ARROW_WRITER: WriteFormat = {
  optionNames: ["stream"],
  prepare({ schema, options, path }) {
    const isStream = options.boolean("stream") ?? /\.arrows$/i.test(path);
    return {
      extension: isStream ? ".arrows" : ".arrow",
      createEncoder() {
        // Flechette writes a table only as a whole.
        const batches: Batch[] = [];
        return {
          add(batch) {
            batches.push(batch);
            return new Uint8Array(0);
          },
          finish: () =>
            tableToIPC(toArrow(schema, batches), { format: isStream ? "stream" : "file" }) as Uint8Array,
        };
      },
    };
  },
};
