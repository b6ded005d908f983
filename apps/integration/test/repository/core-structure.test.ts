import { posix } from 'node:path';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { filesIn, packageNames, read } from '../support/repository.js';

const SOURCE = 'packages/core/src';
const ENTRIES = ['index.ts', 'support.ts'];
/** Each imports only those before it. The first is the files at the top. */
const FOLDERS = [
  '.',
  'module',
  'contract',
  'context',
  'ports',
  'http',
  'interception',
  'app',
  'interceptors',
  'support',
  'support/shared-state',
  'support/edge',
];

const files = filesIn(SOURCE, /\.ts$/).map((file) => posix.relative(SOURCE, file));

function importsOf(file: string, { withTypes }: { withTypes: boolean }) {
  const code = read(`${SOURCE}/${file}`);
  const compilerOptions = { module: ts.ModuleKind.ESNext, verbatimModuleSyntax: true };
  const { importedFiles } = ts.preProcessFile(withTypes ? code : ts.transpile(code, compilerOptions));
  return importedFiles.map(({ fileName }) =>
    fileName.startsWith('.') ? posix.join(posix.dirname(file), fileName).replace(/js$/, 'ts') : fileName,
  );
}

function reachedFrom(start: string, options: { withTypes: boolean }) {
  const reached = new Set(importsOf(start, options));
  for (const file of reached) if (files.includes(file)) for (const next of importsOf(file, options)) reached.add(next);
  return [...reached];
}

it('CORE-56 has folders whose imports run one way, and at most six files at the top', () => {
  const rankOf = (file: string) => FOLDERS.indexOf(posix.dirname(file));
  expect(files.filter((file) => rankOf(file) < 0)).toEqual([]);
  expect(files.filter((file) => rankOf(file) === 0).length).toBeLessThanOrEqual(6);
  const upwards = files
    .filter((file) => !ENTRIES.includes(file))
    .flatMap((file) =>
      importsOf(file, { withTypes: true })
        .filter((other) => rankOf(other) > rankOf(file) || ENTRIES.includes(other))
        .map((other) => `${file} imports ${other}`),
    );
  expect(upwards).toEqual([]);
});

it('CORE-56 has no file in a circle of imports, even of types', () => {
  expect(files.filter((file) => reachedFrom(file, { withTypes: true }).includes(file))).toEqual([]);
});

it("CORE-56 CORE-66 imports no module of Node's", () => {
  const namesNode = (file: string, withTypes: boolean) =>
    importsOf(file, { withTypes }).some((from) => /^\w+:/.test(from));
  expect(namesNode('http/request.ts', true)).toBe(true);
  expect(files.filter((file) => namesNode(file, false))).toEqual([]);
});

/** Released with fewer than three users, and so kept. */
const RELEASED = `accessRuleOf adopterFor bytesOf declaredRuleOf handlerOf handlerRuleOf hasMoreValuesThan
  maskUrlPasswords originalOf originalUrlOf ownMethodsOf parseOpenApiYaml parseTemplate problemDocument restrict
  showsDevPage trackExpressRoute withoutYamlTrace`.split(/\s+/);

/** So that WebSockets, subscriptions and endpoints cannot be guarded, matched or stripped in two ways. */
const FOR_SOCKETS = `attachUpgradeHandler compileTemplate followReference headersWithToken SocketGate socketSettings
  stripperFor stripsByItself takeUpgrades`.split(/\s+/);

/** So that an endpoint and a consumer open their transaction at the same place among their interceptors. */
const FOR_RECEIPTS = ['callWithGuest', 'interceptorsOf'];

/** So that a policy learns what the clients under it send. */
const FOR_POLICIES = ['currentRequestWatcher', 'withRequestWatcher'];

/** Where two of Tenon's own packages meet, and a user's module has nothing to add. */
const BETWEEN_PACKAGES = ['GaugeMarks', 'RateLimited', 'watchFallbacks'];

it('CORE-57 adds to support only what three packages use', async () => {
  const importedBy = packageNames.map((name) =>
    filesIn(`packages/${name}/src`, /\.ts$/).flatMap(
      (file) => /\{([^}]*)\} from '@tenon\/core\/support'/.exec(read(file))?.[1]?.match(/\w+/g) ?? [],
    ),
  );
  const helpers = Object.keys(await import('@tenon/core/support')).filter(
    (name) => ![...RELEASED, ...BETWEEN_PACKAGES, ...FOR_SOCKETS, ...FOR_RECEIPTS, ...FOR_POLICIES].includes(name),
  );
  const usersOf = (helper: string) => packageNames.filter((_, index) => importedBy[index]!.includes(helper));
  expect(helpers.filter((helper) => usersOf(helper).length < 3).sort()).toEqual([
    'LinkKeeper',
    'SHARED_STATE',
    'ServerState',
    'forwardedOf',
    'propertyLines',
    'soundsSecret',
  ]);
  expect(usersOf('forwardedOf')).toEqual(['rest', 'tracing']);
  expect(usersOf('propertyLines')).toEqual(['config', 'store']);
  expect(usersOf('soundsSecret')).toEqual(['config', 'console']);
});
