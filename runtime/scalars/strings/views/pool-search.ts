import { WasmModule } from "../../../wasm/module.js";
import { BINARY } from "../../../wasm/search.generated.js";
import { PoolScan, type ScanKernel } from "./pool-scan.js";
import { Needle } from "./search.js";
import { StringView } from "./string-view.js";

const KERNEL = new WasmModule<ScanKernel>(BINARY);

/** Answers 1 for the entries that hold a text, which is not empty, and 0 for the others. */
export function poolSearch(text: string): PoolScan {
  const part = StringView.of(text);
  const needle = new Needle(part);
  return new PoolScan({
    kernel: KERNEL,
    argument: part.toBytes(),
    answerFor: (entry) => Number(needle.indexIn(entry, entry.start) >= 0),
  });
}
