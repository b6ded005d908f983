import { type App, ContextDemand, type Contract, type Token, token } from '@tenon/core';
import { startBuild } from './build.js';
import { buildClient } from './client.js';
import type { ClientOptions } from './node-options.js';
import type { Client, Contracts, NoContracts } from './types.js';

/**
 * A token for the contract's client: one for each app, configured by its settings and closed when it stops. The
 * options are those of `createClient`. Here they are defaults, which the `<name>/mp-rest/*` keys outrank.
 *
 * @example
 * const EmployeeClient = restClient(Employees, { interceptors: { list: [HttpPolicy()] } });
 */
export function restClient<C extends Contract, Nested extends Contracts = NoContracts>(
  contract: C,
  options: ClientOptions<NoInfer<C>, Nested> = {},
): Token<Client<C, Nested>> {
  const name = `restClient(${contract.name})`;

  // Binding an interceptor registers its state and metrics, so `check` and `create` share one outcome, good or bad.
  const Outcome = token<{ client: Client<C, Nested> } | { error: unknown }>(`the plan of ${name}`, {
    create(app) {
      // The deadline, signal and headers of a request reach the client only if the server enters the call context.
      app.get(ContextDemand).wanted = true;
      try {
        return { client: buildClient(startBuild(contract, options, app)) as Client<C, Nested> };
      } catch (error) {
        return { error };
      }
    },
    // Also a client that was checked and never asked for, whose timer would outlive the app.
    close: (outcome) => ('client' in outcome ? outcome.client.close() : undefined),
  });

  function clientOf(app: App): Client<C, Nested> {
    const outcome = app.get(Outcome);
    if ('error' in outcome) throw outcome.error;
    return outcome.client;
  }

  return token(name, { check: (app) => void clientOf(app), create: clientOf, close: (client) => client.close() });
}
