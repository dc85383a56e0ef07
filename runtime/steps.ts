/** Long work that yields wherever it may pause, so that a query can let the event loop turn. */
export type Steps<Result> = Generator<undefined, Result>;

export function withoutPause<Result>(steps: Steps<Result>): Result {
  let step = steps.next();
  while (step.done !== true) step = steps.next();
  return step.value;
}

export function* mapInSteps<Item, Result>(
  items: readonly Item[],
  convert: (item: Item, index: number) => Result,
): Steps<Result[]> {
  const results: Result[] = [];
  for (const item of items) {
    if (results.length > 0) yield;
    results.push(convert(item, results.length));
  }
  return results;
}
