import { readFileSync, rmSync, mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Session } from "../../dist/index.js";

/** A Parquet file as Arrow IPC, for the peers that cannot read Parquet without a download. */
export async function arrowBytesOf(path) {
  const folder = mkdtempSync(join(tmpdir(), "tungstite-bench-"));
  try {
    const frame = await new Session({ threads: 1 }).read.parquet(path);
    await frame.write.arrow(join(folder, "table.arrows"));
    return readFileSync(join(folder, "table.arrows"));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
