import { config } from '@tenon/config';
import { devConsole } from '@tenon/console';
import { createApp } from '@tenon/core';
import { HttpServer, rest } from '@tenon/rest';
import { logger } from './loopback.js';

export async function startConsole() {
  const modules = [config({ defaultSources: false, profile: 'dev' }), rest(), devConsole()];
  const app = createApp({ defaults: { 'server.port': 0 }, modules, logger });
  await app.start();
  return app.get(HttpServer).url;
}
