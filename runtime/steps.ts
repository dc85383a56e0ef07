/** Long work that yields wherever it may pause, so that a query can let the event loop turn. */
export type Steps<Result> = Generator<undefined, Result>;

export function withoutPause<Result>(steps: Steps<Result>): Result {
  let step = steps.next();
  while (step.done !== true) step = steps.next();
  return step.value;
}

export function* mapInSteps<Result>(
  vectors: readonly Vector[],
  convert: (vector: Vector) => Result,
): Steps<Result[]> {
  const results: Result[] = [];
  for (const vector of vectors) {
    if (results.length > 0) yield;
    results.push(convert(vector));
  }
  return results;
}
