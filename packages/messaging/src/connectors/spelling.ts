import { variableOf } from '@tenon/core/support';

/**
 * Whether a key that the settings list is read under one of the `known` names. One that only an environment variable
 * sets is listed in lower case and with dots, so it counts if the known spelling finds a value.
 */
export function isReadAs(name: string, known: readonly string[], isSet: (name: string) => boolean): boolean {
  return known.some((other) => other === name || (variableOf(other) === variableOf(name) && isSet(other)));
}

/** The known name that `name` is most likely a slip for, unless all are far from it. Case and signs do not count. */
export function nearestName(name: string, known: readonly string[], limit?: number): string | undefined {
  const letters = (text: string): string => text.replace(/[^a-z\d]/gi, '').toLowerCase();
  const written = letters(name);
  let nearest: string | undefined;
  let mostEdits = limit ?? Math.max(2, Math.floor(written.length / 3));
  for (const candidate of known) {
    const wanted = letters(candidate);
    const edits = Math.abs(wanted.length - written.length) > mostEdits ? Infinity : editsBetween(written, wanted);
    if (edits <= mostEdits) [nearest, mostEdits] = [candidate, edits - 1];
  }
  return nearest;
}

function editsBetween(from: string, to: string): number {
  const costs = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (const [row, letter] of [...from].entries()) {
    let diagonal = row;
    costs[0] = row + 1;
    for (let column = 1; column <= to.length; column++) {
      const above = costs[column] as number;
      const replaced = diagonal + Number(letter !== to[column - 1]);
      costs[column] = Math.min(replaced, above + 1, (costs[column - 1] as number) + 1);
      diagonal = above;
    }
  }
  return costs[to.length] as number;
}
