import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { onTestFinished } from "vitest";
import { Session } from "../../src/index.js";

/** A session for one test, with the reports of its queries. */
export function observedSession(options = {}, SessionClass = Session) {
  const reports = [];
  const spark = new SessionClass({ threads: 1, onQuery: (report) => reports.push(report), ...options });
  onTestFinished(() => spark.close());
  return { spark, reports };
}

export async function rowsOf(spark, text, parameters = {}, options = {}) {
  return (await spark.sql(text, parameters)).collect({ rows: "arrays", values: "plain", ...options });
}

/** An empty project, for one test, that has the built package installed. */
export function scratchProject() {
  const folder = mkdtempSync(join(tmpdir(), "tungstite-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(resolve("."), join(folder, "node_modules", "tungstite"), "junction");
  return folder;
}

/** Runs Node, and parses the JSON that it prints. */
export function runNode(folder, ...args) {
  return JSON.parse(execFileSync(process.execPath, args, { cwd: folder, encoding: "utf8", timeout: 50_000 }));
}
