import type { Terminal } from "./terminal.js";

/** A query that ends sooner shows no bar. */
const QUIET_MILLISECONDS = 500;
const REDRAW_MILLISECONDS = 100;
const BAR_WIDTH = 30;
const ERASE_LINE = "\r\x1b[K";

/** A bar on standard error, if that is a terminal, for one statement. */
export class ProgressBar {
  private readonly started = performance.now();
  private readonly timer: NodeJS.Timeout | undefined;
  private fraction: number | undefined;
  private isShown = false;

  constructor(private readonly stream: Terminal["stderr"]) {
    if (stream.isTTY === true) this.timer = setInterval(() => this.draw(), REDRAW_MILLISECONDS).unref();
  }

  readonly report = (fraction: number): void => {
    this.fraction = Math.min(1, Math.max(0, fraction));
  };

  /** Erases the bar for good, before results or an error take its line. */
  finish(): void {
    clearInterval(this.timer);
    if (this.isShown) this.stream.write(ERASE_LINE);
    this.isShown = false;
  }

  private draw(): void {
    const elapsed = performance.now() - this.started;
    if (elapsed < QUIET_MILLISECONDS) return;
    this.stream.write(`${ERASE_LINE}${this.gauge()} ${(elapsed / 1000).toFixed(1)} s`);
    this.isShown = true;
  }

  private gauge(): string {
    if (this.fraction === undefined) return "Running";
    const bar = "#".repeat(Math.floor(this.fraction * BAR_WIDTH)).padEnd(BAR_WIDTH);
    return `[${bar}] ${Math.floor(this.fraction * 100)}%`;
  }
}
