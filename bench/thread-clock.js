import { existsSync, readFileSync } from "node:fs";

const SCHEDULER_STATISTICS = "/proc/thread-self/schedstat";

/** The CPU time of this thread, which other load on the machine does not add to. Outside Linux, the wall time. */
export const milliseconds = existsSync(SCHEDULER_STATISTICS)
  ? () => parseInt(readFileSync(SCHEDULER_STATISTICS, "latin1")) / 1e6
  : () => performance.now();
