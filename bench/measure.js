/** Runs queries on several engines in turns, and checks that their rows agree. */

/** An engine slower than this gets fewer turns, to keep the whole run under an hour. */
const SLOW_MILLISECONDS = 1500;
const TURNS_WHEN_SLOW = 1;
/** DuckDB computes decimal averages and quotients as doubles, and Spark rounds them to six places. */
const TOLERANCE = 1e-6;

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function geometricMean(values) {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

function valuesAgree(ours, theirs) {
  if (ours === theirs) return true;
  if (ours === null || theirs === null || ![ours, theirs].some((text) => /[.e]/.test(text))) return false;
  return Math.abs(Number(ours) - Number(theirs)) <= TOLERANCE * Math.max(1, Math.abs(Number(ours)));
}

/** The first difference, in words. */
function difference(ours, theirs) {
  if (ours.length !== theirs.length) return `${theirs.length} rows, not ${ours.length}`;
  const differs = (row, index) => row.some((value, column) => !valuesAgree(value, theirs[index][column]));
  const index = ours.findIndex(differs);
  return index < 0 ? undefined : `${JSON.stringify(theirs[index])}, not ${JSON.stringify(ours[index])}`;
}

let seed = 1;

/** In a fixed order, one engine would always inherit the warm caches or the background work of the same other. */
function shuffled(items) {
  const draw = () => (seed = (seed * 48_271) % 2_147_483_647);
  const drawn = items.map((item) => ({ item, lot: draw() }));
  return drawn.sort((a, b) => a.lot - b.lot).map(({ item }) => item);
}

/** For one query, by engine: `{ first, warm }` in milliseconds, or `{ error }`. The first peer is ours. */
async function measureQuery(peers, query, turns) {
  const runs = new Map(peers.map((peer) => [peer, []]));
  for (let turn = 0; turn <= turns; turn++) {
    for (const [peer, earlier] of shuffled([...runs])) {
      const last = earlier.at(-1);
      const hasEnough = last?.milliseconds > SLOW_MILLISECONDS && turn > TURNS_WHEN_SLOW && !peer.isMain;
      if (last?.error === undefined && !hasEnough) earlier.push(await peer.run(query));
    }
  }

  const expected = runs.get(peers[0])[0].rows;
  const summarise = (peer, [first, ...warm]) => {
    const problem = [first, ...warm]
      .map((run) => run.error ?? difference(expected, run.rows))
      .find((found) => found !== undefined);
    if (problem !== undefined && peer.isMain) throw new Error(`${query.name} on ${peer.label}: ${problem}`);
    if (problem !== undefined) {
      console.error(`${query.name} on ${peer.label}: ${problem}`);
      return { error: problem };
    }
    return { first: first.milliseconds, warm: median(warm.map((run) => run.milliseconds)) };
  };
  return Object.fromEntries([...runs].map(([peer, all]) => [peer.label, summarise(peer, all)]));
}

/**
 * Gives the `times` by query and then by engine, and `peakBytes` by engine. A query on which a main engine fails or
 * disagrees has no times, and is among the `failures`.
 */
export async function measure({ peers, tables, inMemory = true, queries }, options) {
  const times = {};
  const peakBytes = {};
  const failures = [];
  try {
    for (const peer of peers) await peer.open(tables, inMemory);
    for (const query of queries.filter(({ name }) => options.only.test(name))) {
      try {
        times[query.name] = await measureQuery(peers, query, query.turns ?? options.turns);
      } catch (error) {
        failures.push(error.message);
      }
    }
  } finally {
    for (const peer of peers) peakBytes[peer.label] = await peer.close();
  }
  return { times, peakBytes, failures };
}

/** A suite over generated tables, which `--scale` and `--threads` apply to. */
export function againstDuckDb({ title, threads: usualThreads, makeTables, inMemory, queries }) {
  return async (options) => {
    const threads = options.threads ?? usualThreads;
    const tables = await makeTables(options.scale);
    const peers = options.start(["tungstite", "duckdb"], threads);
    const size = options.scale === 1 ? "" : ` at scale ${options.scale}`;
    const result = await measure({ peers, tables, inMemory, queries }, options);
    return [{ title: `${title}${size}, ${threads} ${threads === 1 ? "thread" : "threads"}`, ...result }];
  };
}
