import {
  type AppOptions,
  createApp,
  DecoratorReaders,
  detached,
  HealthChecks,
  Inspectors,
  type Logger,
  type Module,
  type WithAsyncDispose,
} from '@tenon/core';
import { withAsyncDispose } from '@tenon/core/support';
import type { Connector } from './connectors/types.js';
import type { ChannelEndpoint } from './endpoints.js';
import { healthChecksOf } from './health.js';
import { AppOutboxes } from './outbox/outboxes.js';
import { describe, Messaging } from './status.js';
import { AppWiring } from './tokens.js';
import { MODULE_RULES, requireOptions, STANDALONE_RULES } from './wiring/options.js';
import { Wiring } from './wiring/wiring.js';

/** What `messaging()` connects. The channels' brokers are chosen by config keys, and not here. */
export interface MessagingModuleOptions {
  /**
   * The consumers, processors, producers, emitters and streams, and classes or instances with decorated methods. The
   * beans of `injection()` need no listing, and nor do emitters and streams that are injected somewhere.
   */
  endpoints?: readonly ChannelEndpoint[] | undefined;
  /**
   * Your own connectors, `inMemory()`, or a built-in connector with options. The built-in ones work without listing.
   */
  connectors?: readonly Connector[] | undefined;
}

/** What `createMessaging()` takes: the module's options, and what an app would otherwise supply. */
export interface MessagingOptions extends MessagingModuleOptions {
  /** Values by config key, such as `mp.messaging.incoming.prices.connector`. Environment variables are not read. */
  settings?: AppOptions['defaults'] | undefined;
  /** Gets the failures of consumers and connections. By default, warnings and errors go to standard error. */
  logger?: Logger | undefined;
}

/**
 * Connects the channels and starts them, without an app. It does not wait for brokers. End it with `close()` or `await
 * using`, which waits for running consumers and buffered sends.
 *
 * @throws {StartupError} with every problem of the endpoints and the settings.
 * @example
 * const Names = channelEmitter<string>('names');
 * const bus = await createMessaging({ endpoints: [Names, consumer('names', console.log)] });
 * await bus.get(Names).send('world');
 * await bus.close();
 */
export function createMessaging(
  options?: MessagingOptions,
): Promise<WithAsyncDispose<Messaging & { close(): Promise<void> }>>;
/** The form that `ReturnType` and mocks see, so that a fake needs no `Symbol.asyncDispose`. */
export function createMessaging(options?: MessagingOptions): Promise<Messaging & { close(): Promise<void> }>;
export async function createMessaging(
  options: MessagingOptions = {},
): Promise<WithAsyncDispose<Messaging & { close(): Promise<void> }>> {
  requireOptions(options, STANDALONE_RULES);
  const { settings, logger, ...others } = options;
  // Tokens and interceptors take what they need from an app, so messaging on its own has a private one.
  const app = createApp({ modules: [messaging(others)], defaults: settings, logger });
  await app.start();
  return withAsyncDispose({ ...app.get(Messaging), close: () => app.stop() });
}

/**
 * The module that runs an app's channels, and reports them to health, metrics and tracing. Messages flow once the whole
 * app is running. If a channel lacks a sender or a receiver, the start fails.
 *
 * @example
 * const app = createApp({ modules: [messaging({ endpoints: [consumer('orders', ship)] })] });
 */
export function messaging(options: MessagingModuleOptions = {}): Module {
  requireOptions(options, MODULE_RULES);
  const { endpoints = [], connectors = [] } = options;
  return {
    name: 'messaging',
    declare({ app, provide, add, onStart, onDrain, onStop }) {
      const network = () => app.get(AppWiring).network;
      const outboxes = () => app.get(AppOutboxes);
      const channels = () => describe(network());

      provide(AppWiring, () => new Wiring(app));
      provide(Messaging, () => ({ get: (key) => app.get(key), channels }));
      add(DecoratorReaders, () => [{ module: 'messaging', classes: endpoints }]);
      add(HealthChecks, () => healthChecksOf(network));
      add(Inspectors, () => [{ name: 'messaging', inspect: () => ({ channels: channels() }) }]);
      add(Inspectors, () => outboxes().inspectors());

      onStart('plan', () => app.get(AppWiring).plan(endpoints));
      onStart('check', () => app.get(AppWiring).check(connectors));
      onStart('check', () => outboxes().check());
      onStart('connections', () => {
        onStop(() => outboxes().close());
        onStop(() => network().close());
        onDrain(() => {
          network().endIntake();
          return network().settle();
        });
        // A bean may send as it is destroyed.
        onStop(() => network().settle());
        network().open();
      });
      onStart('services', () => outboxes().open());
      // The last requests drained at the same time, and what they sent needs the beans.
      onStart('services', () =>
        onStop(() =>
          network()
            .settle()
            .then(() => network().finish()),
        ),
      );
      // Only now are all beans made, and all other modules ready for a consumer's calls.
      app.events.on('app.state', ({ state }) => {
        if (state === 'running') detached(() => network().start());
      });
    },
  };
}
