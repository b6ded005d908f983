import type { Module, ModuleSetup } from '@tenon/core';
import { assemble, type RestOptions } from './app/assembly.js';
import { declareListening } from './app/listening.js';
import { createHttpHandler, HttpHandler } from './hosts/http-handler.js';
import { AppMount, Mount } from './hosts/mount.js';
import { AppUpgrades, HostUpgrades } from './hosts/upgrades.js';

/**
 * The HTTP server of an app. It serves `resources`, and the routes of other modules, such as `/health` and `/metrics`.
 * It listens on `127.0.0.1:8080` by default; with `listen: false`, a server that you already have can serve it.
 *
 * @example
 * const app = createApp({ modules: [rest({ resources: [implement(Books, handlers)], port: 3000 })] });
 * await app.start();
 */
export function rest(options: RestOptions = {}): Module {
  return { name: 'rest', declare: (setup) => declareRest(setup, options) };
}

function declareRest(setup: ModuleSetup, options: RestOptions): void {
  const assembly = assemble(setup, options);
  const ports = declareListening(setup, assembly);
  const upgrades = new HostUpgrades(assembly);
  // A test that turns the port off by its key means no harm.
  const mount = new Mount(setup.app, assembly, () => options.listen === false && upgrades.warnIfUnserved());
  setup.provide(AppUpgrades, () => upgrades);
  setup.provide(AppMount, () => mount);
  setup.provide(HttpHandler, () => createHttpHandler(mount));

  setup.onDrain(async () => {
    ports.retire();
    mount.retire();
    // Readiness is down by now. Load balancers need a moment to notice, and send requests until they do.
    const delay = assembly.hasRun && assembly.service?.shutdownDelay;
    if (delay) await new Promise((resolve) => setTimeout(resolve, delay));
    await Promise.all([ports.close(), mount.drain(), upgrades.drain()]);
  });
}
