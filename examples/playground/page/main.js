import { EXAMPLES, SAMPLE_TABLE } from "./sample.js";
import { Session } from "./tungstite/index.js";
import { codeView, element, planView, rowsView, tableView } from "./view.js";

const SHOWN_ROWS = 200;
const FORMATS = {
  parquet: "parquet",
  csv: "csv",
  tsv: "csv",
  txt: "csv",
  json: "json",
  jsonl: "json",
  ndjson: "json",
  arrow: "arrow",
  feather: "arrow",
};

const byId = (id) => document.getElementById(id);
const tableViews = new Map();
let latestReport;
let currentRun;

// Every statement goes to both sessions, so they hold the same tables and settings.
const [compiling, interpreting] = ["auto", "interpreted"].map(
  (execution) => new Session({ execution, threads: 1, onQuery: (report) => (latestReport = report) }),
);

async function addTable(name, open) {
  for (const spark of [compiling, interpreting]) {
    const table = await (await open(spark)).cache();
    table.createOrReplaceTempView(name);
    tableViews.set(name, tableView(name, table.dtypes));
  }
  byId("tables").replaceChildren(...[...tableViews.values()].reverse());
}

async function addFile(file) {
  const extension = file.name.split(".").at(-1).toLowerCase();
  if (!Object.hasOwn(FORMATS, extension)) {
    throw new Error(`${file.name} does not end in one of: ${Object.keys(FORMATS).join(", ")}.`);
  }
  const name =
    file.name
      .slice(0, -extension.length - 1)
      .replace(/\W+/g, "_")
      .toLowerCase() || "data";
  const bytes = new Uint8Array(await file.arrayBuffer());
  await addTable(name, (spark) => spark.read[FORMATS[extension]](bytes));
  await runQuery(`SELECT * FROM \`${name}\` LIMIT 100`);
}

/** Runs a query to its end, and keeps the first rows. */
async function measure(frame, signal) {
  const rows = [];
  for await (const slice of frame.stream({ rows: "arrays", values: "text", signal })) {
    rows.push(...slice.slice(0, SHOWN_ROWS - rows.length));
  }
  const { milliseconds, fallbacks, rows: count } = latestReport;
  const time = Object.values(milliseconds).reduce((sum, phase) => sum + phase);
  return { rows, count, time: `${time.toFixed(1)} ms`, fallback: fallbacks[0]?.reason };
}

async function compare(sql, signal) {
  const frame = await compiling.sql(sql, {}, { signal });
  const twin = await interpreting.sql(sql);
  const { rows, count, time, fallback } = await measure(frame, signal);
  byId("rows").replaceChildren(...rowsView(frame.dtypes, rows));
  byId("row-count").textContent = count > rows.length ? `${rows.length} of ${count.toLocaleString()}` : count;
  byId("plan").replaceChildren(...planView(frame.explainString()));
  byId("code").replaceChildren(codeView(frame.debug.codegenString()));
  byId("compiled-time").textContent = fallback === undefined ? time : `no: ${fallback}`;
  byId("interpreted-time").textContent = fallback === undefined ? (await measure(twin, signal)).time : time;
}

async function runQuery(sql = byId("sql").value) {
  stop();
  const run = (currentRun = new AbortController());
  byId("sql").value = sql;
  for (const id of ["rows", "row-count", "plan", "code"]) byId(id).replaceChildren();
  for (const id of ["compiled-time", "interpreted-time"]) byId(id).textContent = "–";
  byId("error").hidden = true;
  showRunning(true);
  try {
    await compare(sql, run.signal);
  } catch (error) {
    if (run === currentRun) showError(error);
  } finally {
    if (run === currentRun) showRunning(false);
  }
}

function stop() {
  currentRun?.abort(new Error("Stopped."));
}

function showRunning(isRunning) {
  byId("stop").disabled = !isRunning;
  byId("status").textContent = isRunning ? "Running…" : "";
}

function showError(error) {
  byId("error").textContent = error.message;
  byId("error").hidden = false;
}

async function addFiles(files) {
  for (const file of [...files]) await addFile(file).catch(showError);
}

for (const [title, sql] of Object.entries(EXAMPLES)) {
  const button = element("button", "", title);
  button.addEventListener("click", () => runQuery(sql));
  byId("examples").append(button);
}
byId("run").addEventListener("click", () => runQuery());
byId("stop").addEventListener("click", stop);
byId("sql").addEventListener("keydown", ({ key, ctrlKey, metaKey }) => {
  if (key === "Enter" && (ctrlKey || metaKey)) runQuery();
});
byId("file").addEventListener("change", ({ target }) => addFiles(target.files));
document.addEventListener("dragover", (event) => event.preventDefault());
document.addEventListener("drop", (event) => {
  if (event.dataTransfer.files.length === 0) return;
  event.preventDefault();
  addFiles(event.dataTransfer.files);
});

byId("status").textContent = "Making the sample table…";
await addTable("readings", (spark) => spark.sql(SAMPLE_TABLE));
await runQuery(Object.values(EXAMPLES)[0]);
