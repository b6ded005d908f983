import { truncateSync, writeFileSync } from 'node:fs';
import { type ConfigOptions, loadConfig, memorySource, types } from '@tenon/config';
import { consulSource } from '@tenon/config/consul';
import { z } from 'zod';
import { listen, logger } from '../../support/loopback.js';
import { type Case, GIB, nest, padded, times } from '../case.js';

const load = (...sources: NonNullable<ConfigOptions['sources']>) =>
  loadConfig({ defaultSources: false, sources, logger });
const over = (values: Record<string, string>) => load(memorySource(values));

function loadFile(name: string, text: string, size?: number) {
  writeFileSync(name, text);
  if (size) truncateSync(name, size);
  return over({ 'smallrye.config.locations': name });
}

/** YAML that takes the library the most memory. Within the limit, it may be refused for its syntax. */
const costly = (textOf: (count: number) => string): Case => ({
  // Twenty are left for what surrounds the repeated part.
  offer: (count) =>
    loadFile('a.yaml', textOf(count - 20)).catch((error) => {
      if (!/Line \d/.test(error.message) || /takes the file past/.test(error.message)) throw error;
    }),
  far: null,
});

const filledWith = (name: string, line: string): Case => ({
  offer: (size) => loadFile(name, line.repeat(Math.min(size, 2 ** 25) / line.length + 1), size),
  refusal: /larger than/,
  far: null,
});

const Tree: z.ZodType = z.object({
  a: z.string().optional(),
  get next() {
    return Tree.optional();
  },
});

export const CASES: Record<string, Case> = {
  'A file': { ...filledWith('a.properties', `key=${'v'.repeat(59)}\n`), far: GIB },
  'A file; of blank lines': filledWith('a.properties', '\n'),
  'A file; of escapes': filledWith('a.properties', '\\t'),
  'An answer of etcd or Consul': {
    async offer(size) {
      const url = await listen((request, response) => {
        if (!request.url!.includes('index=')) padded(size, '[]').pipe(response.setHeader('x-consul-index', 1));
      });
      await (await load(consulSource({ url, prefix: 'app', timeout: 100_000 }))).close();
    },
    refusal: /sent over/,
    far: GIB,
  },
  'Words and signs of a YAML file': {
    // Each end of a document is one sign.
    offer: (count) => loadFile('a.yaml', '...\n'.repeat(count)),
    refusal: /words and signs/,
    far: 4_000_000,
  },
  'Words and signs of a YAML file; brackets that lack their commas': costly(
    (count) => `a: [${'[]'.repeat(count / 2)}]`,
  ),
  'Words and signs of a YAML file; stray brackets': costly((count) => ']'.repeat(count)),
  'Words and signs of a YAML file; values that lack their commas': costly((count) => `a: [${"'' ".repeat(count)}]`),
  'Words and signs of a YAML file; bad escapes': costly((count) => `a: "${'\\q'.repeat(count)}"`),
  'Line breaks of a YAML file': {
    offer: (count) => loadFile('a.yaml', '\n'.repeat(count)),
    refusal: /line breaks/,
    far: 2 ** 24,
  },
  'Line breaks of a YAML file; in one value': costly((count) => `a: |\n${' v\n'.repeat(count)}`),
  'Characters in quotes in a YAML file': {
    offer: (count) => loadFile('a.yaml', `a: "${'v'.repeat(count - 2)}"`),
    refusal: /characters in quotes/,
    far: 16_000_000,
  },
  'Characters in quotes in a YAML file; doubled quotes': costly((count) => `a: '${"''".repeat(count / 2)}'`),
  'Characters in quotes in a YAML file; with all else at its limit too': costly(
    (count) => `a: "${'v'.repeat(count)}"${' \n'.repeat(399_990)}b: [${'[]'.repeat(49_990)}]`,
  ),
  'Values of a YAML file': {
    // The root and each list count too.
    offer(count) {
      const [lists, rest] = [Math.floor((count - 1) / 10_000), (count - 1) % 10_000];
      const first = `a: &a [${times(9999, () => '1', ',')}]\n`;
      return loadFile('a.yaml', first + times(lists - 1, (n) => `b${n}: *a\n`) + times(rest, (n) => `c${n}: 1\n`));
    },
    refusal: /past \d+ values/,
    far: 100_000_000,
  },
  'Characters of a YAML file': {
    // Each key has four.
    offer(count) {
      const key = (n: number) => n.toString(36).padStart(4, 'z');
      const copies = times(Math.floor(count / 2 ** 20) - 2, (n) => `k${key(n).slice(1)}: *a\n`);
      const value = (more: number) => 'v'.repeat(2 ** 20 - 4 + more);
      return loadFile('a.yaml', `head: &a ${value(0)}\n${copies}tail: ${value(count % 2 ** 20)}`);
    },
    refusal: /or \d+ characters/,
    far: GIB,
  },
  'Depth of YAML': {
    offer: (depth) => loadFile('a.yaml', nest(depth, '{a: ', '1', '}')),
    refusal: /deep/,
    far: 10_000,
  },
  'References of a lookup': {
    offer: async (count) => (await over({ a: '${b}'.repeat(count), b: 'v' })).get('a'),
    refusal: /more than \d+ references/,
    far: 250_000,
  },
  'A value with an expression': {
    offer: async (length) => (await over({ a: '${b}'.padEnd(length, ':'), b: 'v' })).get('a'),
    refusal: /has an expression/,
    far: 2 ** 24,
  },
  'Active profiles': {
    offer: (count) => over({ 'smallrye.config.profile.parent': times(count, (n) => `p${n}`, ',') }),
    refusal: /profiles are active/,
    far: 100_000,
  },
  'Characters that a lookup pulls in': {
    async offer(count) {
      const a = `${'${b}'.repeat(count / 2 ** 20)}\${c}`;
      return (await over({ a, b: 'v'.repeat(2 ** 20), c: 'v'.repeat(count % 2 ** 20) })).get('a');
    },
    refusal: /pulls in more/,
    far: GIB,
  },
  'Keys in a chain of references': {
    async offer(count) {
      const chain = Array.from({ length: count }, (_, n) => [`k${n}`, n === count - 1 ? 'v' : `\${k${n + 1}}`]);
      return (await over(Object.fromEntries(chain))).get('k0');
    },
    refusal: /keys deep/,
    far: 10_000,
  },
  'Expressions within expressions': {
    offer: async (depth) => (await over({ a: nest(depth, '${unset:', 'v', '}') })).get('a'),
    refusal: /nested/,
    far: 100_000,
  },
  'Objects within a section': {
    offer: async (depth) => (await over({ [`root${'.next'.repeat(depth - 1)}.a`]: 'v' })).section('root', Tree),
    refusal: /nested/,
    far: 100_000,
  },
  'A big integer': {
    offer: async (length) => (await over({ a: '9'.repeat(length) })).get('a', types.bigint),
    refusal: /at most \d+ characters/,
    far: 10_000_000,
  },
};
