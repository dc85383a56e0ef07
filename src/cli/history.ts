import { readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import type { Terminal } from "./terminal.js";

export const HISTORY_SIZE = 1000;

/** The shell's past statements, newest first. A file that cannot be read or written only costs the history. */
export class History {
  readonly entries: string[] = [];
  private readonly path: string;
  private recorded = 0;

  constructor({ env }: Terminal) {
    this.path = env.TUNGSTITE_HISTORY ?? join(homedir(), ".tungstite_history");
    try {
      this.entries = readFileSync(this.path, "utf8").split("\n").filter(Boolean).reverse();
    } catch {
      // There is no history yet.
    }
    this.entries.splice(HISTORY_SIZE);
    this.recorded = this.entries.length;
  }

  /** Readline puts each line that is typed at the front, where only whole statements belong. */
  dropTypedLines(): void {
    this.entries.splice(0, this.entries.length - this.recorded);
  }

  /** A statement of several lines is recalled as one. */
  add(entry: string): void {
    if (entry === "" || entry === this.entries[0]) return;
    this.entries.unshift(entry);
    this.entries.splice(HISTORY_SIZE);
    this.recorded = this.entries.length;
    try {
      writeFileSync(this.path, `${this.entries.toReversed().join("\n")}\n`, { mode: 0o600 });
    } catch {
      // It lasts as long as the shell does.
    }
  }
}
