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

const CALLS_PER_STEP = 2048;

export function* forEachInSteps(count: number, visit: (index: number) => void): Steps<void> {
  for (let start = 0; start < count; start += CALLS_PER_STEP) {
    visitRange(visit, start, Math.min(count, start + CALLS_PER_STEP));
    yield;
  }
}

/** Apart from the generator, where V8 optimises loops less well. */
function visitRange(visit: (index: number) => void, start: number, end: number): void {
  for (let index = start; index < end; index++) visit(index);
}
