import { createApp, type Middleware } from '@tenon/core';
import { createGraphQLHandler } from '@tenon/graphql';
import { createDocumentHandler } from '@tenon/openapi';
import { createHandler, HttpHandler } from '@tenon/rest';
import { toFastify } from '@tenon/rest/fastify';
import { toHono } from '@tenon/rest/hono';
import { toKoa } from '@tenon/rest/koa';
import express from 'express';
import Fastify from 'fastify';
import { Hono } from 'hono';
import Koa from 'koa';
import { expectTypeOf, it } from 'vitest';

const app = createApp();

it('RST-70 has adapters whose types fit their hosts', () => {
  const http = app.get(HttpHandler);
  express().use(http.middleware).use(http.errorHandler);
  Fastify().register(toFastify(app));
  new Koa().use(toKoa(app));
  new Hono().use(toHono(app));
  expectTypeOf(http.fetch).toExtend<typeof fetch>();
});

it('RST-80 keeps the released type of the handlers, which programs assign to and take apart', () => {
  expectTypeOf(createHandler).returns.toEqualTypeOf<Middleware>();
  expectTypeOf(createDocumentHandler).returns.toEqualTypeOf<Middleware>();
  expectTypeOf(createGraphQLHandler).returns.toEqualTypeOf<Middleware>();
  Fastify().addHook('onRequest', createHandler({ resources: [] }) as never);
});
