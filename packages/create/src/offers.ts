/** A template's line `slot: <name>`, in a comment, gives way to these lines from every chosen package. */
export type Slots = Partial<Record<Slot, readonly string[]>>;
type Slot =
  | 'title'
  | 'commands'
  | 'tarballs'
  | 'routes'
  | 'properties'
  | 'configMap'
  | 'secret'
  | 'ignored'
  | 'testImports'
  | 'testSettings';

/** What a package adds to a service, besides the files in `templates/<its name>`. */
export interface Offer extends Slots {
  readonly summary: string;
  /** The call that gives its module, or several. The functions are imported from the package. */
  readonly module?: string | readonly string[];
  /** What it adds to the resources of `rest()`. */
  readonly resource?: string;
  /** The names that `module` and `resource` use, by the file that exports them. */
  readonly imports?: Readonly<Record<string, string>>;
  /** Further npm packages. Their versions are those of this package's dev dependencies. */
  readonly dependencies?: readonly string[];
  /** Drivers that only development and tests use. They are dev dependencies, which the build leaves out. */
  readonly devDrivers?: readonly string[];
  /** Further tools, with their ranges. */
  readonly devDependencies?: Readonly<Record<string, string>>;
  readonly scripts?: Readonly<Record<string, string>>;
}

/** A contract, its resource and config need these. */
export const ALWAYS = ['core', 'config', 'rest'];
export const RECOMMENDED = ['logging', 'inject', 'health', 'metrics', 'openapi'];

/** The connectors that messaging has built in. */
const BROKERS = ['jms', 'kafka', 'mqtt', 'pulsar', 'rabbitmq'];

export const OFFERS: Readonly<Record<string, Offer>> = {
  logging: {
    summary: 'JSON logs, an access log and request ids',
    module: 'logging()',
    properties: ['%test.log.level=warn'],
    configMap: ['# The service follows a change of this without a restart.', 'log.level=info'],
  },
  inject: { summary: 'Dependency injection', module: 'injection()' },
  'rest-client': {
    summary: 'Typed HTTP clients',
    resource: 'relayResource',
    imports: { './relay.js': 'relayResource' },
    routes: ['| `curl localhost:8080/relay` | A call through a typed client |'],
    properties: ['greetings/mp-rest/url=http://127.0.0.1:${server.port}'],
  },
  'fault-tolerance': {
    summary: 'Retry, timeout, circuit breaker and more',
    module: 'faultTolerance()',
    resource: 'PriceResource',
    imports: { './prices.js': 'PriceResource' },
    routes: ['| `curl localhost:8080/price` | A retry, and then a fallback |'],
    properties: ['PriceResource/find/Retry/maxRetries=1'],
  },
  health: {
    summary: 'Liveness, readiness and startup probes',
    module: 'health()',
    routes: ['| `curl localhost:8080/health` | The health checks |'],
  },
  metrics: {
    summary: 'Metrics for Prometheus',
    module: 'metrics()',
    resource: 'ClockResource',
    imports: { './clock.js': 'ClockResource' },
    routes: ['| `curl localhost:8080/time localhost:8080/metrics` | A counted method, and all metrics |'],
  },
  openapi: {
    summary: 'An OpenAPI document and Swagger UI',
    module: 'openapi()',
    routes: ['| `curl localhost:8080/openapi` | The OpenAPI document. Under `dev`, Swagger UI is at `/openapi/ui` |'],
  },
  tracing: {
    summary: 'Traces, metrics and logs with OpenTelemetry',
    module: ['tracing()', 'telemetry()'],
    properties: [
      '# Spans, metrics and logs are sent once this is set.',
      '#otel.exporter.otlp.endpoint=http://localhost:4318',
    ],
    configMap: ['#otel.exporter.otlp.endpoint=http://otel-collector:4318'],
  },
  jwt: {
    summary: 'Bearer tokens and roles',
    module: 'jwt()',
    resource: 'accountResource',
    imports: { './account.js': 'accountResource' },
    scripts: { predev: 'node scripts/dev-token.mjs' },
    routes: [
      '| `curl -H "Authorization: Bearer $TOKEN" localhost:8080/account` | A role. `npm run dev` prints the token |',
    ],
    properties: [
      '# Outside dev, the service starts only once it is given the issuer and key of your identity provider.',
      '%dev.mp.jwt.verify.issuer=dev',
      '%dev.mp.jwt.verify.publickey.location=.dev-key.pem',
    ],
    configMap: [
      '# Required: the issuer of your tokens, and the URL of its key set.',
      'mp.jwt.verify.issuer=',
      'mp.jwt.verify.publickey.location=',
    ],
    ignored: ['.dev-key.pem'],
    testImports: ["import { issuer } from './issuer.js';"],
    testSettings: ["'mp.jwt.verify.issuer': issuer.issuer,", "'mp.jwt.verify.publickey': issuer.publicKey,"],
  },
  data: {
    summary: 'SQLite or PostgreSQL, with migrations',
    module: 'data({ migrations })',
    resource: 'notesResource',
    imports: { './notes.js': 'migrations, notesResource' },
    dependencies: ['pg'],
    devDrivers: ['libsql'],
    devDependencies: { 'kysely-codegen': '^0.20.0' },
    scripts: {
      'db:status': 'tenon-data status src/app.ts',
      'db:migrate': 'tenon-data migrate src/app.ts',
      'db:types': 'tenon-data types src/app.ts --out src/tables.ts',
    },
    commands: [
      '| `npm run db:status` | Lists the migrations, and says which are applied. |',
      '| `npm run db:migrate` | Applies those that are pending, as a start does too. |',
      '| `npm run db:types` | Writes the types of the migrated tables to `src/tables.ts`. |',
    ],
    routes: ['| `curl --json \'{"text":"Buy tea"}\' localhost:8080/notes` | A row in a table. `GET` lists them |'],
    properties: [
      "# SQLite's driver is a dev dependency, and so not in the bundle. To deploy on SQLite: npm install --save-prod libsql",
      'datasource.url=sqlite:data.db',
      "# PostgreSQL's date and timestamp columns are written and read in UTC, whatever the machine's time zone.",
      'datasource.dates=utc',
      '# An old replica may restart after a newer one has migrated, so keep each migration fit for the version before.',
      'datasource.allow-unknown-migrations=true',
      '# A migration from a merged branch is applied even if its name comes before that of an applied one.',
      'datasource.allow-unordered-migrations=true',
    ],
    secret: [
      '# Required, since replicas cannot share SQLite: postgres://user:password@host/database',
      'DATASOURCE_URL=',
    ],
    ignored: ['data.db*'],
    testSettings: ["'datasource.url': 'sqlite::memory:',"],
  },
  redis: {
    summary: 'Redis or Valkey, for what replicas must agree on',
    module: 'redis()',
    resource: 'ticketsResource',
    imports: { './tickets.js': 'ticketsResource' },
    routes: ['| `curl -X POST localhost:8080/tickets` | A number that no other replica gives out |'],
    properties: ['# Until this is true and redis.url is set, the shared state is in memory.', 'redis.enabled=false'],
    configMap: ['redis.enabled=true'],
    secret: ['# Required: redis://user:password@host:port, or rediss:// for TLS', 'REDIS_URL='],
  },
  messaging: {
    summary: 'Channels, in the process or over a broker',
    module: 'messaging({ endpoints })',
    resource: 'eventsResource',
    imports: { './events.js': 'endpoints, eventsResource' },
    routes: ['| `curl -X POST localhost:8080/events/opened` | A message to a consumer, which prints it |'],
    properties: [
      '# A message from a broker whose consumer fails is tried again with a backoff, and then goes to the dead letters.',
      '# Each line holds for the channels that name its connector, as in mp.messaging.incoming.<channel>.connector=rabbitmq.',
      ...BROKERS.map((broker) => `mp.messaging.connector.${broker}.failure-strategy=retry`),
    ],
  },
  scheduler: {
    summary: 'Jobs on a schedule, each run on one replica',
    module: 'scheduler({ jobs })',
    imports: { './jobs.js': 'jobs' },
    properties: ['#scheduler.jobs.heartbeat.every=off'],
  },
  cache: {
    summary: 'Caches, in memory or shared by replicas',
    module: 'cache({ caches: { rates: {} } })',
    resource: 'RateResource',
    imports: { './rates.js': 'RateResource' },
    routes: ['| `curl localhost:8080/rates/eur` | A cached result. `DELETE` invalidates it |'],
    properties: ['cache.rates.ttl=1m'],
  },
  websocket: {
    summary: 'WebSocket endpoints with broadcast',
    module: 'websocket({ endpoints: [chat] })',
    imports: { './chat.js': 'chat' },
    routes: ['| `ws://localhost:8080/rooms/tea` in a WebSocket client | A chat room. Send `{"text":"Hello"}` |'],
  },
  graphql: {
    summary: 'A GraphQL API, generated from code',
    module: 'graphql({ apis: [catalog] })',
    imports: { './catalog.js': 'catalog' },
    routes: ['| `curl --json \'{"query":"{ products { name } }"}\' localhost:8080/graphql` | A GraphQL query |'],
  },
  store: {
    summary: 'An object graph that is kept on disk',
    module: 'store({ stores: [Tally] })',
    resource: 'visitsResource',
    imports: { './visits.js': 'Tally, visitsResource' },
    routes: ['| `curl -X POST localhost:8080/visits` | A count that survives a restart |'],
    configMap: [
      '# Required: the path of a persistent volume that you mount. Replicas cannot share a store, so run only one.',
      'one.microstream.storage-directory=',
    ],
    ignored: ['/storage'],
    testImports: ["import { storageDirectory } from './storage.js';"],
    testSettings: ["'one.microstream.storage-directory': storageDirectory,"],
  },
  console: {
    summary: 'A page that shows the running service, under dev',
    module: 'devConsole()',
    routes: ['| `localhost:8080/console` in a browser | The running service, under `dev` |'],
  },
};

export const offersOf = (packages: readonly string[]): Offer[] => packages.flatMap((name) => OFFERS[name] ?? []);
