/**
 * The queue of queries that wait for the calling thread. One goes on in each turn of the event loop, so the rest
 * of the program waits for one query's turn, however many are running.
 */
const waiting: (() => void)[] = [];

/** The longest that queries compute before they let the event loop turn. */
const TURN_MILLISECONDS = 10;

/** When a query first ran since the event loop last turned. Short queries that follow each other share a turn. */
let turnStart: number | undefined;

export function isTurnOver(): boolean {
  if (turnStart !== undefined) return performance.now() - turnStart >= TURN_MILLISECONDS;
  turnStart = performance.now();
  afterEvents(() => (turnStart = undefined));
  return false;
}

export function waitForTurn(): Promise<void> {
  return new Promise((resolve) => {
    if (waiting.push(resolve) === 1) afterEvents(resumeFirst);
  });
}

/**
 * For an action that a program may await in a loop. One that ends before its first checkpoint, as a command or a
 * failure can, would otherwise never let the event loop turn.
 */
export async function takingTurns<Result>(action: () => Promise<Result>): Promise<Result> {
  try {
    return await action();
  } finally {
    if (isTurnOver()) await waitForTurn();
  }
}

function resumeFirst(): void {
  turnStart = undefined;
  waiting.shift()?.();
  if (waiting.length > 0) afterEvents(resumeFirst);
}

function afterEvents(callback: () => void): void {
  if (typeof setImmediate === "function") return void setImmediate(callback);
  if (typeof MessageChannel !== "function") return void setTimeout(callback);
  // A browser delays a timer by 4 ms, and by a second in a hidden tab, but not a message.
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = () => {
    port1.close();
    callback();
  };
  port2.postMessage(undefined);
}
