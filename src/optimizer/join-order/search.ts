import type { JoinGraph, JoinTree } from "./graph.js";

const MAX_EXHAUSTIVE_INPUTS = 10;

export function cheapestTree(graph: JoinGraph): JoinTree {
  return (
    (graph.leaves.length <= MAX_EXHAUSTIVE_INPUTS ? searchExhaustively(graph) : undefined) ??
    searchGreedily(graph)
  );
}

/** Dynamic programming over the sets of inputs. It finds nothing unless keys connect them all. */
function searchExhaustively(graph: JoinGraph): JoinTree | undefined {
  const best = new Array<JoinTree | undefined>(2 ** graph.leaves.length).fill(undefined);
  graph.leaves.forEach((leaf, index) => (best[1 << index] = leaf));

  const neighbours = new Array<number>(best.length).fill(0);
  graph.leaves.forEach((leaf, index) => (neighbours[1 << index] = Number(graph.neighboursOf(leaf))));

  for (let set = 3; set < best.length; set++) {
    const lowest = set & -set;
    neighbours[set] = neighbours[lowest] | neighbours[set ^ lowest];
    for (let part = (set - 1) & set; part > (set ^ part); part = (part - 1) & set) {
      const rest = set ^ part;
      const first = best[part];
      const second = best[rest];
      if (first === undefined || second === undefined) continue;
      if ((neighbours[part] & rest) === 0 && (neighbours[rest] & part) === 0) continue;
      const bound = best[set]?.cost ?? Infinity;
      if (first.cost + second.cost + first.rows + second.rows >= bound) continue;
      const tree = graph.join(first, second);
      if (tree?.link === "key" && tree.cost < bound) best[set] = tree;
    }
  }
  return best.at(-1);
}

const LINK_RANKS = { key: 0, condition: 1, none: 2 };

/** Always makes the smallest result next, among the best connected pairs. */
function searchGreedily(graph: JoinGraph): JoinTree {
  let trees: JoinTree[] = [];
  let candidates: JoinTree[] = [];
  const add = (tree: JoinTree): void => {
    const isApart = ({ inputs }: JoinTree): boolean => (inputs & tree.inputs) === 0n;
    trees = trees.filter(isApart);
    candidates = [...candidates.filter(isApart), ...trees.flatMap((other) => graph.join(other, tree) ?? [])];
    trees.push(tree);
  };
  const better = (first: JoinTree, second: JoinTree): JoinTree =>
    (LINK_RANKS[first.link] - LINK_RANKS[second.link] || first.rows - second.rows) <= 0 ? first : second;

  graph.leaves.forEach(add);
  while (trees.length > 1) add(candidates.reduce(better));
  return trees[0];
}
