import type { Choice } from './choice.js';
import { OFFERS } from './offers.js';

/** The text of `src/app.ts`. */
export function appSource({ name, packages }: Choice): string {
  const imports: Record<string, string> = {
    '@tenon/config': 'type ConfigSource, config',
    '@tenon/core': 'type App, createApp',
    '@tenon/rest': 'rest',
    './greeting-resource.js': 'greetingResource',
  };
  const modules: string[] = [];
  const resources = ['greetingResource'];
  for (const chosen of packages) {
    const { module = [], resource, imports: own } = OFFERS[chosen] ?? {};
    const calls = [module].flat();
    const functions = calls.map((call) => call.replace(/\(.*/, '')).sort();
    Object.assign(imports, calls.length > 0 && { [`@tenon/${chosen}`]: functions.join(', ') }, own);
    modules.push(...calls);
    if (resource) resources.push(resource);
  }

  const isLocal = (from: string): number => Number(from.startsWith('.'));
  const sorted = Object.keys(imports)
    .sort()
    .sort((a, b) => isLocal(a) - isLocal(b));
  const list = (items: string[], indent: number): string =>
    items.map((item) => `\n${' '.repeat(indent)}${item},`).join('');

  return `${sorted.map((from) => `import { ${imports[from]} } from '${from}';`).join('\n')}

/** The service, not yet started. Tests give it config sources of their own. */
export function createService(sources: ConfigSource[] = []): App {
  return createApp({
    name: '${name}',
    modules: [
      // The config file lies beside this one, in src and in the bundle.
      config({ roots: [import.meta.dirname], sources, watch: true }),
      rest({
        resources: [${list(resources, 10)}
        ],
      }),${list(modules, 6)}
    ],
  });
}
`;
}
