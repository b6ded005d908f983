// Uses of the types that compiled with release 0.1, and that a new overload or result type could break.
import type { Config, loadConfig } from '@tenon/config';
import { type App, contract, type createApp, type intercept, type Principal } from '@tenon/core';
import type { createDataSource, DataSource } from '@tenon/data';
import type { Container, createContainer } from '@tenon/inject';
import type { createMessaging, Messaging, producer } from '@tenon/messaging';
import type { createMetrics, Metrics } from '@tenon/metrics';
import { implement, type Server, type serve } from '@tenon/rest';
import type { Client, createClient } from '@tenon/rest-client';
import type { createTracing, Tracing } from '@tenon/tracing';
import { expectTypeOf, it } from 'vitest';

type Made<Factory extends (...args: never[]) => unknown> = Awaited<ReturnType<Factory>>;
type Closing = { close(): Promise<void> };

const Books = contract('books', '/books', { list: { method: 'GET' } });

it('CORE-131 a fake that has no Symbol.asyncDispose fits the ReturnType of a factory', () => {
  expectTypeOf<App>().toExtend<Made<typeof createApp>>();
  expectTypeOf<Server>().toExtend<Made<typeof serve>>();
  expectTypeOf<Client<typeof Books>>().toExtend<Made<typeof createClient<typeof Books>>>();
  expectTypeOf<Config>().toExtend<Made<typeof loadConfig>>();
  expectTypeOf<Container & Closing>().toExtend<Made<typeof createContainer>>();
  expectTypeOf<Messaging & Closing>().toExtend<Made<typeof createMessaging>>();
  expectTypeOf<DataSource>().toExtend<Made<typeof createDataSource>>();
  expectTypeOf<Metrics>().toExtend<Made<typeof createMetrics>>();
  expectTypeOf<Tracing>().toExtend<Made<typeof createTracing>>();
});

it('Parameters gives the released form of a function that has gained an overload', () => {
  expectTypeOf<[() => number]>().toExtend<Parameters<typeof intercept>>();
  expectTypeOf<[string, () => number]>().toExtend<Parameters<typeof producer>>();
  expectTypeOf<[typeof Books, { list(): string }]>().toExtend<Parameters<typeof implement>>();
});

it('a contract takes roles that depend on a condition, and then promises no caller', () => {
  const isOpen = Boolean(process.env.OPEN);
  const endpoints = { list: { method: 'GET' } } as const;
  implement(contract('a', '/a', endpoints, isOpen ? {} : { roles: ['staff'] }), {
    list: ({ principal }) => expectTypeOf(principal).toEqualTypeOf<Principal | undefined>(),
  });
  implement(contract('b', '/b', endpoints, isOpen ? undefined : { roles: ['staff'] }), {
    list: ({ principal }) => expectTypeOf(principal).toEqualTypeOf<Principal | undefined>(),
  });
});
