import { type Json, objectOf, shownAs } from './json.js';
import { References } from './references.js';

/** The document that is being translated, and the list of what gets lost on the way. */
export class Source {
  /** The places, by reason. */
  readonly omissions: Map<string, Set<string>> = new Map();
  readonly root: Json;
  readonly references: References;
  /** The 2 of OpenAPI 3.2. */
  readonly minorVersion: number;

  /** @param location the file or URL that the document came from. */
  constructor(root: Json, location: string | undefined) {
    this.root = root;
    this.references = new References(root, location);
    this.minorVersion = Number(shownAs(root.openapi).split('.')[1] ?? 0);
  }

  omit(reason: string, where: string): void {
    this.omissions.set(reason, (this.omissions.get(reason) ?? new Set<string>()).add(where));
  }

  /** `undefined` if the reference leads nowhere. */
  find(ref: string): unknown {
    return this.references.targetOf(ref)?.value;
  }

  omitReference(ref: string, where: string): void {
    const { references } = this;
    this.omit(`A reference ${references.faultOf(ref)}`, `${where}: ${references.shown(ref)}`);
  }

  /** The element that a chain of references ends at, with what stands beside them. */
  follow(element: unknown, where: string): Json {
    const seen = new Set<string>();
    let found = objectOf(element);
    while (typeof found.$ref === 'string') {
      const { $ref, ...beside } = found;
      const target = seen.has($ref) ? undefined : this.find($ref);
      if (target === undefined) this.omitReference($ref, where);
      seen.add($ref);
      found = { ...objectOf(target), ...beside };
    }
    return found;
  }
}
