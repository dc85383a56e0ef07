import { tableToIPC } from "@uwdata/flechette";
import type { StructType } from "../../../types/data-type.js";
import { type Encoder, NO_BYTES, type WriteFormat } from "../../files/writer.js";
import { ArrowBuilder } from "./to-arrow.js";

export const ARROW_WRITER: WriteFormat = {
  optionNames: ["stream"],
  prepare({ schema, options, path }) {
    const isStream = options.boolean("stream") ?? /\.arrows$/i.test(path);
    return {
      extension: isStream ? ".arrows" : ".arrow",
      createEncoder: () => createEncoder(schema, isStream ? "stream" : "file"),
    };
  },
};

/** Flechette writes a table only as a whole, but it hands its buffers to a sink without copying them. */
function createEncoder(schema: StructType, format: "stream" | "file"): Encoder {
  const builder = new ArrowBuilder(schema);
  return {
    *add(batch) {
      const steps = builder.add(batch);
      while (steps.next().done !== true) yield NO_BYTES;
    },
    finish() {
      const parts: Uint8Array[] = [];
      const sink = {
        write: (bytes: Uint8Array) => void parts.push(bytes),
        pad: (length: number) => void parts.push(new Uint8Array(length)),
        finish: () => null,
      };
      tableToIPC(builder.finish(), { format, sink });
      return parts;
    },
  };
}
