/** Node warns of a leak at the eleventh listener of a signal, so all our work on one signal shares a listener. */
const reactions = new WeakMap<AbortSignal, Set<() => void>>();

/** Calls `react` when the signal aborts, or at once if it has. Gives the function that withdraws the request. */
export function onAbort(signal: AbortSignal | undefined, react: () => void): () => void {
  if (signal?.aborted === true) react();
  if (signal === undefined || signal.aborted) return () => undefined;
  const waiting = reactions.get(signal) ?? new Set();
  reactions.set(signal, waiting.add(react));
  if (waiting.size === 1) signal.addEventListener("abort", notify);
  return () => {
    waiting.delete(react);
    if (waiting.size === 0) signal.removeEventListener("abort", notify);
  };
}

function notify(this: AbortSignal): void {
  for (const react of reactions.get(this) ?? []) react();
}

/** Settles as the promise does, or rejects as soon as the signal aborts. */
export function abortable<Result>(
  promise: Promise<Result>,
  signal: AbortSignal | undefined,
): Promise<Result> {
  if (signal === undefined) return promise;
  return new Promise((resolve, reject) => {
    const withdraw = onAbort(signal, () => reject(signal.reason));
    promise.then(resolve, reject).finally(withdraw);
  });
}
