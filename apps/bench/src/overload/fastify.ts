import underPressure from '@fastify/under-pressure';
import Fastify from 'fastify';
import pg from 'pg';
import { announce } from '../support/serving.js';
import { databaseUrl, POOL_SIZE, QUERY, WORKLOADS, type Workload } from './workloads.js';

const [workload, variant] = process.argv.slice(2) as [Workload, string];
const isTuned = variant === 'tuned';
const pool = new pg.Pool({
  connectionString: databaseUrl(),
  max: POOL_SIZE,
  connectionTimeoutMillis: isTuned ? 100 : 0,
});

// The README's limits on memory are left out: they are examples, and no workload is bound by memory.
const AS_ADVISED = {
  maxEventLoopDelay: 1000,
  maxEventLoopUtilization: 0.98,
  ...(workload === 'pool' && { healthCheck: () => pool.query('select 1').then(() => true), healthCheckInterval: 500 }),
};
const TUNED = { maxEventLoopDelay: 100, sampleInterval: 100 };

const app = Fastify();
await app.register(underPressure, isTuned ? TUNED : AS_ADVISED);
// A pressure handler that does nothing exempts its route.
const config: object = { pressureHandler() {} };
app.get('/health/live', { config }, () => 'up');
app.get(
  '/work',
  WORKLOADS[workload](() => pool.query(QUERY)),
);
announce(await app.listen({ host: '127.0.0.1', port: 0 }));
