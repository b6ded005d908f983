interface YamlScalar {
  value: unknown;
  readonly source?: string | undefined;
  readonly range?: readonly number[] | null | undefined;
}

interface YamlDocument {
  readonly errors: readonly { code: string; message: string; pos: readonly number[] }[];
  getIn(path: string[], keepScalar: true): unknown;
  toJS(options: { maxAliasCount: number }): unknown;
}

/** What is used of the `yaml` package. The caller brings it, since core has no dependencies. */
interface YamlLibrary {
  LineCounter: new () => { linePos(offset: number): { line: number; col: number } };
  parseDocument(text: string, options: object): YamlDocument;
  isScalar(node: unknown): node is YamlScalar;
  visit(document: unknown, visitor: { Map(key: unknown, map: { items: { key: unknown }[] }): void }): void;
}

/** If either is set, for whatever purpose, the library prints all that it reads. */
const TRACE_SWITCHES = ['LOG_STREAM', 'LOG_TOKENS'];
const MAX_ALIASES = 10_000;

/** Keeps the `yaml` package from printing its input while `work` runs. */
export function withoutYamlTrace<T>(work: () => T): T {
  const hidden = TRACE_SWITCHES.filter((name) => name in process.env).map((name) => [name, process.env[name]] as const);
  for (const [name] of hidden) delete process.env[name];
  try {
    return work();
  } finally {
    for (const [name, value] of hidden) process.env[name] = value;
  }
}

/**
 * The data of an OpenAPI document in YAML, as JSON would give it.
 *
 * @throws {RangeError} if it is too deep for the stack. Other errors name their line where they can.
 */
export function parseOpenApiYaml(text: string, yaml: YamlLibrary): unknown {
  const lineCounter = new yaml.LineCounter();
  function refuse(reason: string, offset = 0): never {
    const { line, col } = lineCounter.linePos(offset);
    throw new Error(`${reason} at line ${line}, column ${col}`);
  }
  // The library compares each pair of keys, and quotes the whole line for each error: both take quadratic time.
  const options = { merge: true, uniqueKeys: false, prettyErrors: false, lineCounter };
  const document = withoutYamlTrace(() => yaml.parseDocument(text.replace(/\r\n?/g, '\n'), options));
  const [fault] = document.errors;
  if (fault?.code === 'RESOURCE_EXHAUSTION') throw new RangeError(fault.message);
  if (fault) refuse(fault.message, fault.pos[0]);
  yaml.visit(document, {
    Map(_, { items }) {
      const seen = new Set<unknown>();
      for (const { key } of items) {
        if (!yaml.isScalar(key)) continue;
        if (seen.has(key.value)) refuse('Map keys must be unique', key.range?.[0]);
        seen.add(key.value);
      }
    },
  });
  // People write `version: 1.10`, which YAML takes for the number 1.1.
  const version = document.getIn(['info', 'version'], true);
  if (yaml.isScalar(version) && typeof version.value === 'number') version.value = version.source;
  // An anchor that contains itself fails here, and not in the middle of the caller's work.
  return JSON.parse(JSON.stringify(document.toJS({ maxAliasCount: MAX_ALIASES }) ?? {}));
}
