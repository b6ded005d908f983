// Every race, with the ratio that Tenon must reach and the one that it aims at.
import { raceCalls, raceClients } from './races/calls.js';
import { raceEffects, raceLists, raceWrites } from './races/database.js';
import { raceEchoes } from './races/echo.js';
import { raceHosts, raceMounted, raceRoutes } from './races/items.js';
import { raceMqtt } from './races/mqtt.js';
import { raceLatencies, raceServices } from './races/orders.js';
import { raceRowsIn, raceRowsOut } from './races/rows.js';
import { raceStarts } from './races/start.js';
import type { Costs, Effort, Run } from './support/race.js';
import type { Target } from './support/report.js';

export interface Race {
  readonly effort: Effort;
  /** Gives the costs for each member of `rows`, or none if a program is missing. */
  run(run: Run): Promise<Costs[]>;
  /** The targets by the title of their work. Whoever they name takes part. */
  readonly rows: Readonly<Record<string, readonly Target[]>>;
}

const SHORT: Effort = { rounds: 9, secondsPerRound: 0.3, warmUpSeconds: 1 };
/** For a race that is closer than a shared machine's noise, whose speed can change threefold within seconds. */
const CLOSE: Effort = { heats: 3, rounds: 9, secondsPerRound: 0.15, warmUpSeconds: 2 };
/** HTTP code takes long to be optimised. */
const SERVED: Effort = { rounds: 15, secondsPerRound: 0.3, warmUpSeconds: 4 };
/** For servers that differ by less than one process does from the next. */
const SERVED_CLOSE: Effort = { heats: 3, rounds: 9, secondsPerRound: 0.2, warmUpSeconds: 3 };
/**
 * Beside a database a server answers fewer requests a second, and V8 goes by their number. Its cost also differs by a
 * fifth from one process to the next.
 */
const WITH_DATABASE: Effort = { heats: 3, rounds: 7, secondsPerRound: 0.3, warmUpSeconds: 7 };

/** On Node 24, NestJS on Express costs less than three times as much as a bare node:http server. */
const IS_NODE_20 = process.versions.node.startsWith('20.');

const FURTHER_PEERS: readonly Target[] = [{ peer: 'Hono' }, { peer: 'NestJS on Fastify' }];
const AHEAD_OF_FASTIFY: readonly Target[] = [{ peer: 'Fastify', must: 1, aim: 1.3 }, ...FURTHER_PEERS];

const SERVICES: Readonly<Record<string, Race>> = {
  route: {
    effort: SERVED_CLOSE,
    run: raceRoutes,
    rows: {
      'One JSON route among 50': [
        { peer: 'Fastify', must: 0.97, aim: 1.05 },
        ...FURTHER_PEERS,
        { peer: 'NestJS on Express', must: IS_NODE_20 ? 4 : 2.5 },
        { peer: 'node:http', aim: 0.98 },
      ],
    },
  },
  'rows-out': { effort: SERVED, run: raceRowsOut, rows: { '100 rows out': AHEAD_OF_FASTIFY } },
  'rows-in': { effort: SERVED, run: raceRowsIn, rows: { '100 rows in': AHEAD_OF_FASTIFY } },
  service: {
    effort: SERVED,
    run: raceServices,
    rows: {
      'A full service': [
        { peer: 'Fastify', must: 1.5, aim: 3 },
        ...FURTHER_PEERS,
        { peer: 'NestJS on Express', must: 4, aim: 6 },
      ],
    },
  },
  'one-connection': {
    effort: SERVED,
    run: (run) => raceServices(run, 1),
    rows: { 'A full service, over one connection': AHEAD_OF_FASTIFY },
  },
  latency: {
    // One pause of a few milliseconds decides a round's p99, so the median needs many rounds.
    effort: { ...SERVED, heats: 3, rounds: 21, secondsPerRound: 0.4 },
    run: raceLatencies,
    rows: {
      'A full service at a fixed rate, p99 latency': [{ peer: 'Fastify', must: 1, aim: 1 / 0.7 }, ...FURTHER_PEERS],
      'A full service at a fixed rate, median latency': [{ peer: 'Fastify' }, ...FURTHER_PEERS],
    },
  },
  'postgres-list': {
    effort: WITH_DATABASE,
    run: raceLists,
    rows: { 'A list of 20 rows from PostgreSQL': AHEAD_OF_FASTIFY },
  },
  'postgres-write': {
    effort: WITH_DATABASE,
    run: raceWrites,
    rows: { 'A write in a transaction': AHEAD_OF_FASTIFY },
  },
  idempotent: {
    // Only a longer turn shows the work in the background.
    effort: { ...WITH_DATABASE, rounds: 3, secondsPerRound: 2 },
    run: raceEffects,
    rows: { 'An idempotent write with an outbox message': [{ peer: 'The plain write', must: 0.4, aim: 0.6 }] },
  },
  websocket: {
    effort: SERVED,
    run: raceEchoes,
    rows: { 'WebSocket echo with a schema': [{ peer: 'ws', must: 0.8, aim: 0.95 }, { peer: 'ws with the schema' }] },
  },
  start: {
    effort: { ...SHORT, rounds: 15 },
    run: raceStarts,
    rows: {
      'Start to first answer': [
        { peer: 'NestJS on Fastify', aim: 5 },
        { peer: 'NestJS on Express', must: 2.5, aim: 5 },
      ],
      'Memory then': [{ peer: 'NestJS on Fastify' }, { peer: 'NestJS on Express', must: 1 }],
    },
  },
};

const IN_HOSTS: Readonly<Record<string, Race>> = {
  mounted: {
    effort: SERVED_CLOSE,
    run: raceMounted,
    rows: {
      "A host's route with metrics, tracing and logs": [
        { ours: 'tenon in Fastify', peer: 'Fastify', must: 1, aim: 1.3 },
        { ours: 'tenon in Hono', peer: 'Hono' },
        { ours: 'tenon in NestJS on Fastify', peer: 'NestJS on Fastify' },
      ],
    },
  },
  hosts: {
    effort: { ...SERVED, rounds: 7 },
    run: raceHosts,
    rows: {
      "Tenon's endpoint": [
        { ours: 'tenon in node:http', peer: 'tenon' },
        { ours: 'tenon in Express', peer: 'Express' },
        { ours: 'tenon in Fastify', peer: 'Fastify' },
        { ours: 'tenon in Hono', peer: 'Hono' },
      ],
    },
  },
  fetch: {
    effort: SHORT,
    run: (run) => raceCalls(['fetch'], run),
    rows: { 'A Request to its Response': [{ peer: 'hono.fetch' }] },
  },
};

const LIBRARIES: Readonly<Record<string, Race>> = {
  guard: {
    effort: CLOSE,
    run: (run) => raceCalls(['guard'], run),
    rows: {
      'Five policies': [
        { peer: 'cockatiel', must: 25, aim: 60 },
        { peer: 'cockatiel without abortOnReturn' },
        { peer: 'opossum', must: 1.3, aim: 2.5 },
        { ours: 'tenon as decorators', peer: 'cockatiel', must: 8, aim: 20 },
        { ours: 'tenon as decorators', peer: 'cockatiel without abortOnReturn' },
      ],
    },
  },
  client: {
    effort: { ...SERVED, rounds: 25, secondsPerRound: 0.15 },
    run: raceClients,
    rows: {
      'REST client, JSON GET': [
        { peer: 'undici.request', must: 0.85, aim: 0.95 },
        { peer: 'fetch', must: 2 },
        { peer: 'axios', must: 2 },
      ],
    },
  },
  cache: {
    effort: SHORT,
    run: (run) => raceCalls(['cache'], run),
    rows: { 'A cache hit in memory': [{ peer: 'lru-cache', must: 0.5, aim: 1 }] },
  },
  'beans-new': {
    effort: SHORT,
    run: (run) => raceCalls(['beans', 'new'], run),
    rows: { 'Three beans, made anew': [{ peer: 'inversify' }] },
  },
  'beans-shared': {
    effort: SHORT,
    run: (run) => raceCalls(['beans', 'shared'], run),
    rows: { 'Three beans, shared': [{ peer: 'inversify' }] },
  },
  'token-seen': {
    effort: SHORT,
    run: (run) => raceCalls(['token', 'seen'], run),
    rows: { 'A token seen before': [{ peer: 'fast-jwt', must: 1, aim: 2 }] },
  },
  'token-new': {
    effort: CLOSE,
    run: (run) => raceCalls(['token', 'new'], run),
    rows: { 'A new token': [{ peer: 'jose', must: 0.9, aim: 1 }, { peer: 'fast-jwt' }] },
  },
  'mqtt-qos0': {
    effort: SHORT,
    run: (run) => raceMqtt(0, run),
    rows: { 'Messages over MQTT, QoS 0': [{ peer: 'mqtt', must: 0.8 }] },
  },
  'mqtt-qos1': {
    effort: SHORT,
    run: (run) => raceMqtt(1, run),
    rows: { 'Messages over MQTT, QoS 1': [{ peer: 'mqtt', must: 0.8 }] },
  },
};

/** The races by the heading of their table. */
export const TABLES: Readonly<Record<string, Readonly<Record<string, Race>>>> = {
  Services: SERVICES,
  'Inside a host': IN_HOSTS,
  'Libraries alone': LIBRARIES,
};

/** It has no peers and no targets, and a table of its own. */
export const GROWTH: Effort = { ...SHORT, rounds: 5 };
