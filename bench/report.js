import { geometricMean } from "./measure.js";

const OURS = "tungstite";

export function figure(value) {
  return value >= 100 ? Math.round(value).toLocaleString("en-US") : value.toPrecision(value >= 10 ? 3 : 2);
}

/** Our warm time over a peer's, as a geometric mean over the queries that the peer ran. */
export function meanRatio({ times }, peer) {
  const shared = Object.values(times).filter((byEngine) => byEngine[peer]?.warm !== undefined);
  return {
    ratio: geometricMean(shared.map((byEngine) => byEngine[OURS].warm / byEngine[peer].warm)),
    count: shared.length,
  };
}

/** What a mean hides: how many queries are close to DuckDB's time, and which is furthest from it. */
function spread(times) {
  const ratios = Object.entries(times)
    .map(([name, byEngine]) => ({ name, ratio: byEngine[OURS].warm / byEngine.duckdb.warm }))
    .sort((a, b) => b.ratio - a.ratio);
  const within = (limit) => ratios.filter(({ ratio }) => ratio <= limit).length;
  const [worst] = ratios;
  return `Of ${ratios.length} queries, ${within(1)} are within DuckDB's time and ${within(2)} within twice that. The worst is ${worst.name}, at ${figure(worst.ratio)}.`;
}

/** One suite's results as a Markdown table, in milliseconds. */
export function toMarkdown(result) {
  const { title, times, peakBytes, failures } = result;
  const engines = Object.keys(peakBytes);
  const hasDuckDb = engines.includes("duckdb");
  const line = (name, first, cells, ratio = "") =>
    `| ${[name, first, ...cells, ...(hasDuckDb ? [ratio] : [])].join(" | ")} |`;

  const rows = Object.entries(times).map(([name, byEngine]) => {
    const cells = engines.map((engine) =>
      byEngine[engine].warm === undefined ? "n/a" : figure(byEngine[engine].warm),
    );
    return line(
      name,
      figure(byEngine[OURS].first),
      cells,
      hasDuckDb && figure(byEngine[OURS].warm / byEngine.duckdb.warm),
    );
  });
  const ratios = engines.map((engine) => {
    const { ratio, count } = meanRatio(result, engine);
    return engine === OURS || count === 0
      ? ""
      : `**${figure(ratio)}**${count < rows.length ? ` (${count} queries)` : ""}`;
  });
  const firstOverWarm = geometricMean(Object.values(times).map(({ [OURS]: ours }) => ours.first / ours.warm));
  const memory = engines.map((engine) =>
    peakBytes[engine] === undefined ? "" : figure(peakBytes[engine] / 2 ** 20),
  );

  return [
    `### ${title}\n`,
    line("Query", "first run", engines, "ours / duckdb"),
    line(
      "---",
      "---:",
      engines.map(() => "---:"),
      "---:",
    ),
    ...rows,
    line("Ours over theirs", `${figure(firstOverWarm)} of warm`, ratios),
    line("Peak memory, MB", "", memory, hasDuckDb && figure(peakBytes[OURS] / peakBytes.duckdb)),
    "",
    ...(hasDuckDb && rows.length > 1 ? [spread(times), ""] : []),
    ...failures.map((failure) => `**Failed:** ${failure}\n`),
  ].join("\n");
}
