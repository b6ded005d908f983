import { createApp } from '@tenon/core';
import { createDataSource, sql } from '@tenon/data';
import { health } from '@tenon/health';
import { metrics } from '@tenon/metrics';
import { contract, HttpServer, implement, rest } from '@tenon/rest';
import { announce } from '../support/serving.js';
import { databaseUrl, POOL_SIZE, QUERY, WORKLOADS, type Workload } from './workloads.js';

const [workload, variant] = process.argv.slice(2) as [Workload, string];
const source = workload === 'pool' ? await createDataSource({ url: databaseUrl(), poolSize: POOL_SIZE }) : undefined;
const run = WORKLOADS[workload](async () => source && sql.raw(QUERY).execute(source.db));
const resources = [implement(contract('work', '/work', { run: { method: 'GET' } }), { run })];

const app = createApp({
  modules: [health(), metrics(), rest({ resources, port: 0, loadShedding: variant === 'shedding' })],
  logger: { debug() {}, info() {}, warn() {}, error: console.error },
});
await app.start();
announce(app.get(HttpServer).url);
