import {
  Authenticator,
  Components,
  DecoratorReaders,
  Inspectors,
  type Module,
  Problems,
  Resources,
  ServerFilters,
  Settings,
  TenonError,
  token,
  UpgradeHandlers,
} from '@tenon/core';
import { loggerOf } from '@tenon/core/support';
import { Apis } from './api/decorators.js';
import type { ResolvedField } from './api/fields.js';
import { createEngine, type Engine } from './engine.js';
import { resourceOf } from './http/resource.js';
import { type GraphQLOptions, resolveSettings } from './settings.js';
import { type SubscriptionServer, subscriptionServerFor } from './subscriptions/server.js';

/**
 * The module that serves a GraphQL API at `/graphql`, on the server of `rest()`. The schema is made from `apis`, and
 * from the beans that are marked `@GraphQLApi`. A schema that is not valid fails the start.
 *
 * @example
 * const api = { greeting: query(t.string, () => 'Hello') };
 * const app = createApp({ modules: [rest(), graphql({ apis: [api] })] });
 */
export function graphql(options: GraphQLOptions = {}): Module {
  return {
    name: 'graphql',
    declare({ app, add, onStart, onDrain, onStop }) {
      const problems = new Problems();
      // The server may read the resources before this module has planned.
      const Planned = token('GraphQLSettings', { create: () => resolveSettings(options, problems, app.get(Settings)) });
      let engine: Engine | undefined;
      let sockets: SubscriptionServer | undefined;
      let hasServer = false;

      add(Resources, () => [resourceOf(app.get(Planned), () => engine as Engine)]);
      add(DecoratorReaders, () => [{ module: 'graphql', classes: options.apis ?? [] }]);
      const inspect = (): object => ({
        path: app.get(Planned).path,
        fields: engine?.fields.map(describe),
        ...(sockets && { sockets: sockets.inspect() }),
      });
      add(Inspectors, () => [{ name: 'graphql', inspect }]);
      add(UpgradeHandlers, () => (sockets ? [sockets.upgrades] : []));
      // Others read the resources too, but only a server reads its filters.
      add(ServerFilters, () => {
        hasServer = true;
        return [];
      });

      onStart('plan', async () => {
        const settings = app.get(Planned);
        const apis = [...settings.apis, ...app.all(Components).filter((type) => Apis.on(type).length > 0)];
        const surroundings = { app, auth: app.get(Authenticator), logger: loggerOf(app, 'graphql') };
        engine = problems.attempt('graphql', () => createEngine({ ...settings, apis }, surroundings, problems));
        const onMissing = (error: unknown): undefined => void problems.addError('graphql', error);
        sockets = engine && (await subscriptionServerFor(engine, settings, surroundings).catch(onMissing));
        problems.throwIfAny();
      });
      onStart('services', () => {
        onStop(() => sockets?.close());
        engine?.feeds.start();
      });
      // The HTTP server closes the connections, once its shutdown delay is over.
      onDrain(() => sockets?.settled());
      onStart('connections', () => {
        if (hasServer) return;
        const fix =
          'Add rest() from @tenon/rest to the modules, or use createGraphQLHandler() in a server of your own.';
        throw new TenonError('TENON_GRAPHQL_NO_SERVER', `Nothing serves ${app.get(Planned).path}. ${fix}`);
      });
    },
  };
}

function describe({ owner, name, where, rules, isBatch }: ResolvedField): object {
  return { type: typeof owner === 'string' ? owner : owner.name, name, resolver: where, access: rules, isBatch };
}
