/** Files as Spring Boot's users write them, and the values that they mean. The first file is the main one. */
export interface SpringCase {
  readonly files: Readonly<Record<string, string>>;
  readonly env?: Readonly<Record<string, string>>;
  /** By the value of `spring.profiles.active`, where nothing stands for none. */
  readonly expected: Readonly<Record<string, Readonly<Record<string, string | undefined>>>>;
}

const yaml = (...documents: string[]): string => documents.join('\n---\n');
const under = (expression: string, body: string): string =>
  `spring:\n  config:\n    activate:\n      on-profile: ${expression}\n${body}`;

export const CASES: Readonly<Record<string, SpringCase>> = {
  'CFG-76 applies a YAML document only under its profile, and in the order of the file': {
    files: {
      'application.yaml': yaml(
        'db: {host: laptop, port: 1}',
        under('live', 'db.host: live'),
        'spring.config.activate.onProfile: eu\ndb:\n  host: eu',
        'db.port: 2',
      ),
    },
    expected: {
      '': { 'db.host': 'laptop', 'db.port': '2' },
      live: { 'db.host': 'live', 'db.port': '2' },
      'eu,live': { 'db.host': 'eu' },
    },
  },
  'CFG-76 splits a properties file at #--- and !---, but not beneath a comment': {
    files: {
      'application.properties':
        'a=0\nb=0\n#---\nspring.config.activate.on-profile=one\na=1\n# More\n#---\nb=1\n!--- \na=2\nspring.config.activate.on-profile=two',
    },
    expected: { '': { a: '0', b: '0' }, one: { a: '1', b: '1' }, two: { a: '2', b: '0' } },
  },
  'CFG-77 judges profile expressions and lists of them': {
    files: {
      'application.yaml': yaml(
        under('"!live"', 'not: y'),
        under('"live & (eu | us)"', 'both: y'),
        under('test, eu', 'commas: y'),
        under('[test, "!(live | eu)"]', 'list: y'),
        under('default', 'default: y'),
      ),
    },
    expected: {
      '': { not: 'y', both: undefined, commas: undefined, list: 'y', default: 'y' },
      live: { not: undefined, both: undefined, commas: undefined, list: undefined, default: undefined },
      'live,eu': { not: undefined, both: 'y', commas: 'y', list: undefined },
    },
  },
  'CFG-77 applies a document for a cloud platform only there': {
    files: {
      'application.yaml': yaml(
        'spring.config.activate.on-cloud-platform: kubernetes\ncluster: y',
        'spring.config.activate.on-cloud-platform: CLOUD_FOUNDRY\nfoundry: y',
        'spring.config.activate: {on-cloud-platform: kubernetes, on-profile: live}\nboth: y',
      ),
    },
    env: { KUBERNETES_SERVICE_HOST: '127.0.0.1', KUBERNETES_SERVICE_PORT: '1' },
    expected: { '': { cluster: 'y', foundry: undefined, both: undefined }, live: { both: 'y' } },
  },
  'CFG-78 takes profiles from the file, with its groups and includes': {
    files: {
      'application.yaml':
        'spring.profiles:\n  active: live\n  include: [common]\n  group:\n    live: [db, mq]\n    db: pool',
      'application-common.yaml': 'a: common\nb: common\nc: common',
      'application-live.yaml': 'a: live\nb: live',
      'application-pool.yaml': 'a: pool',
    },
    expected: { '': { a: 'pool', b: 'live', c: 'common' }, other: { a: 'common' } },
  },
  'CFG-78 falls back on the default profile': {
    files: {
      'application.properties': 'spring.application.name=shop\na=base',
      'application-default.properties': 'a=default',
    },
    expected: { '': { a: 'default' }, live: { a: 'base' } },
  },
  'CFG-78 lets the file name the default profile': {
    files: {
      'application.yaml': yaml('spring.profiles.default: local', under('local', 'a: local'), under('default', 'b: y')),
    },
    expected: { '': { a: 'local', b: undefined }, live: { a: undefined } },
  },
  'CFG-79 lays an import above its document, and beneath later ones and profile files': {
    files: {
      'application.yaml': yaml(
        'spring.config.import: [first.properties, "optional:absent.yaml", "file:./${folder}/second[.yaml]"]\nfolder: more\na: main\nb: main\nc: main\nd: main',
        under('live', 'c: later\nspring.config.import: live.yaml'),
      ),
      'first.properties': 'a=first\nb=first\nc=first\nd=first',
      'first-live.properties': 'a=first-live',
      'more/second': 'b: second\nspring.config.import: third.yaml',
      'more/third.yaml': 'e: third\nspring.config.import: third.yaml',
      'live.yaml': 'f: live',
      'application-live.yaml': 'd: profile',
    },
    expected: {
      '': { a: 'first', b: 'second', c: 'first', d: 'first', e: 'third', f: undefined },
      live: { a: 'first-live', c: 'later', d: 'profile', f: 'live' },
    },
  },
  'CFG-79 imports config trees, folders and wildcards': {
    files: {
      'application.properties': 'spring.config.import=configtree:./tree/,file:./parts/*/,configtree:./mounts/*/',
      'tree/db/password': 'p\n',
      'tree/db.user': 'u',
      'parts/a/application.yaml': 'x: a\ny: a',
      'parts/b/application.properties': 'x=b',
      'mounts/one/mq/host': 'h',
    },
    expected: { '': { 'db.password': 'p', 'db.user': 'u', x: 'b', y: 'a', 'mq.host': 'h' } },
  },
  'CFG-80 replaces a list whole, and lets a null erase': {
    files: {
      'application.yaml': yaml(
        'hosts: [a, b]\nnodes: [{host: a, port: 1}, {host: b}]\nword: x\nother: x',
        under('one', 'hosts: [c]\nword:'),
      ),
      'application-two.yaml': 'nodes: [{host: c}]\nother:',
    },
    expected: {
      one: { 'hosts[0]': 'c', 'hosts[1]': undefined, word: undefined },
      two: { 'nodes[0].host': 'c', 'nodes[0].port': undefined, 'nodes[1].host': undefined, other: undefined },
    },
  },
  'CFG-80 finds a key in any of its spellings, and pairs the braces of a fallback': {
    files: {
      'application.yaml': yaml(
        'pool: {maxIdle: 1, min_idle: 2}\ncopy: ${pool.max-idle}\npath: ${pool.max-idle:/{id}}\nopen: ${absent:/{id}}',
        under('live', 'pool.max-idle: 3'),
      ),
    },
    expected: {
      '': { 'pool.max-idle': '1', 'pool.min-idle': '2', copy: '1', path: '1', open: '/{id}' },
      live: { 'pool.max-idle': '3' },
    },
  },
};
