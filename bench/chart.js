// Draws the README's chart from the results that the suites saved.
import { readFileSync, writeFileSync } from "node:fs";
import { figure, meanRatio } from "./report.js";

const SUITES = ["parcels", "web", "events", "tpch"];
const NAMES = {
  tungstite: "Tungstite",
  duckdb: "DuckDB",
  polars: "Polars",
  wasm: "DuckDB-Wasm",
  spark: "Spark",
  arquero: "Arquero",
};

const WIDTH = 720;
const LABEL_WIDTH = 130;
const ROW_HEIGHT = 22;
const PIXELS_PER_UNIT = 200;
const LONGEST_BAR = 430;

function text(x, y, content, attributes = "") {
  return `<text x="${x}" y="${y + 15}" ${attributes}>${content}</text>`;
}

function bar(y, engine, result) {
  const { ratio, count } = meanRatio(result, engine);
  const total = Object.keys(result.times).length;
  const length = Math.min(LONGEST_BAR, PIXELS_PER_UNIT / ratio);
  const remark = count < total ? ` (${count} of ${total} queries)` : "";
  const gap = `<rect x="${LABEL_WIDTH + length - 30}" y="${y + 3}" width="6" height="16" fill="#fff"/>`;
  return [
    text(LABEL_WIDTH - 10, y, NAMES[engine], 'text-anchor="end"'),
    `<rect x="${LABEL_WIDTH}" y="${y + 3}" width="${length.toFixed(1)}" height="16" fill="${engine === "tungstite" ? "#d97706" : "#94a3b8"}"/>`,
    length === LONGEST_BAR ? gap : "",
    text((LABEL_WIDTH + length + 6).toFixed(1), y, `${figure(1 / ratio)}×${remark}`),
  ];
}

export function drawChart() {
  const shapes = [
    text(
      12,
      8,
      "Time as a multiple of Tungstite's (geometric mean, warm). Shorter is faster.",
      'fill="#475569"',
    ),
  ];
  let y = 8 + ROW_HEIGHT;
  for (const suite of SUITES) {
    const [result] = JSON.parse(readFileSync(new URL(`data/results-${suite}.json`, import.meta.url), "utf8"));
    shapes.push(text(12, (y += 10), result.title, 'font-weight="bold"'));
    const engines = Object.keys(NAMES).filter((engine) => meanRatio(result, engine).count > 0);
    for (const engine of engines) shapes.push(...bar((y += ROW_HEIGHT), engine, result));
    y += ROW_HEIGHT;
  }
  const svg = [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${y + 10}" width="${WIDTH}" font-family="sans-serif" font-size="13">`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...shapes.filter((shape) => shape !== ""),
    "</svg>\n",
  ];
  writeFileSync(new URL("../docs/benchmark.svg", import.meta.url), svg.join("\n"));
}
