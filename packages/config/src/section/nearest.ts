/** Counting edits takes time with the square of the length. */
const LONGEST = 256;

/** The candidate that takes the fewest edits to reach. */
export function nearest(key: string, candidates: Iterable<string>): string | undefined {
  if (key.length > LONGEST) return undefined;
  let best: { candidate: string; edits: number } | undefined;
  for (const candidate of candidates) {
    if (best && Math.abs(candidate.length - key.length) >= best.edits) continue;
    const edits = editsBetween(key, candidate);
    if (!best || edits < best.edits) best = { candidate, edits };
  }
  return best?.candidate;
}

function editsBetween(from: string, to: string): number {
  let row = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let line = 0; line < from.length; line++) {
    const above = row;
    row = [line + 1];
    for (let column = 0; column < to.length; column++) {
      const replaced = Number(above[column]) + Number(from[line] !== to[column]);
      row.push(Math.min(replaced, Number(above[column + 1]) + 1, Number(row[column]) + 1));
    }
  }
  return Number(row.at(-1));
}
