/** The differences from Spark that docs/scaling.md lists, each with the test that recognises it. */
import { appendFileSync } from "node:fs";

const KNOWN = {};

export class Tally {
  readonly unexplained = [];
  private readonly counts = {};

  constructor(private readonly ansi: boolean) {}

  /** FUZZ_LOG names a file that gets each difference as it is found. */
  add(isSame: boolean, comparison) {
    const sameKind = comparison.ours.error === undefined ? "same rows" : "same error";
    const kind = isSame
      ? sameKind
      : (Object.keys(KNOWN).find((name) => KNOWN[name](comparison)) ?? "unexplained");
    this.counts[kind] = (this.counts[kind] ?? 0) + 1;
    if (kind === "unexplained") this.unexplained.push(comparison);
    if (!isSame && process.env.FUZZ_LOG)
      appendFileSync(process.env.FUZZ_LOG, `${JSON.stringify({ kind, ansi: this.ansi, ...comparison })}\n`);
  }

  summary() {
    return Object.entries(this.counts)
      .map(([kind, count]) => `${kind}: ${count}`)
      .join("\n");
  }
}
