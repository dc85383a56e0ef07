/** A process of its own that reads or writes JSON files, and can be killed or held just before any of its renames. */
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { batchOfRows } from "../../runtime/columns/vector.js";
import { openSource, writeBatches } from "../../src/sources/files/index.js";
import { createSettings } from "../../src/types/settings.js";
import { parseSchema } from "../../src/types/text/parse-type.js";

const { path, writes, options, killAt, holdAt } = JSON.parse(process.argv[2]);

const { renameSync } = fs;
let renames = 0;
fs.renameSync = (from, to) => {
  if (renames === killAt) process.kill(process.pid, "SIGKILL");
  if (renames === holdAt) {
    fs.writeSync(1, "held\n");
    fs.readFileSync(0);
  }
  renames++;
  renameSync(from, to);
};
syncBuiltinESMExports();

const context = {
  settings: createSettings(),
  tasks: { threads: 1, run: async (task, input) => task.run(input) },
};
if (writes === undefined) await openSource("json", path, {}, context);
for (const rows of writes ?? []) {
  async function* batches() {
    yield batchOfRows(["int", "int"], rows);
  }
  await writeBatches("json", path, parseSchema("n INT, p INT"), batches(), options, context);
}
