/** A sentence, with its leading space, that offers the candidates nearest to `name`; empty if none is near. */
export function suggestion(name: string, candidates: Iterable<string>): string {
  const wanted = name.toLowerCase().slice(0, MAX_COMPARED_LENGTH);
  const nearest = [...new Set(candidates)]
    .map((candidate) => ({
      candidate,
      distance: editDistance(wanted, candidate.toLowerCase().slice(0, MAX_COMPARED_LENGTH)),
    }))
    .filter(({ distance }) => distance <= Math.max(2, wanted.length / 2))
    .sort((a, b) => a.distance - b.distance)
    .slice(0, 3)
    .map(({ candidate }) => `\`${candidate}\``);
  return nearest.length === 0 ? "" : ` Did you mean ${nearest.join(" or ")}?`;
}

const MAX_COMPARED_LENGTH = 128;

/** The Levenshtein distance between two sequences. */
export function editDistance(left: ArrayLike<string>, right: ArrayLike<string>): number {
  const distances = Int32Array.from({ length: right.length + 1 }, (_, index) => index);
  for (let i = 0; i < left.length; i++) {
    let diagonal = distances[0];
    distances[0] = i + 1;
    for (let j = 0; j < right.length; j++) {
      const substitution = diagonal + (left[i] === right[j] ? 0 : 1);
      diagonal = distances[j + 1];
      distances[j + 1] = Math.min(substitution, diagonal + 1, distances[j] + 1);
    }
  }
  return distances[right.length];
}
