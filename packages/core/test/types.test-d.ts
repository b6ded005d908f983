import {
  type App,
  contract,
  createApp,
  intercept,
  interceptor,
  Logger,
  type PathVariables,
  type SchemaInput,
  type SchemaOutput,
  type Token,
  token,
} from '@tenon/core';
import { expectTypeOf, it } from 'vitest';
import { z } from 'zod';

it('CORE-39 a misspelt endpoint option does not compile', () => {
  // @ts-expect-error "role" is not an option
  contract('books', '/books', { add: { method: 'POST', role: ['admin'] } });
  const Books = contract('books', '/books', { add: { method: 'POST', roles: ['admin'] } });
  expectTypeOf(Books.endpoints.add.method).toEqualTypeOf<'POST'>();
});

it('carries types through tokens, schemas, templates and interceptors', () => {
  const Length = z.string().transform((text) => text.length);
  expectTypeOf<[SchemaInput<typeof Length>, SchemaOutput<typeof Length>]>().toEqualTypeOf<[string, number]>();
  expectTypeOf<PathVariables<'/{a}/{year: \\d{4}-\\d{2}}/{b}'>>().toEqualTypeOf<'a' | 'year' | 'b'>();
  expectTypeOf(createApp().get(token<number>('n'))).toEqualTypeOf<number>();

  class Audit {
    entries = 0;
  }
  const Audited = interceptor({
    name: 'Audited',
    inject: [Logger, Audit],
    around(call, log, audit) {
      expectTypeOf(log).toEqualTypeOf<Logger>();
      expectTypeOf(audit).toEqualTypeOf<Audit>();
      return call.proceed();
    },
  });
  expectTypeOf(intercept((n: number) => `${n}`, Audited)).toEqualTypeOf<(n: number) => string>();
});

it('CORE-130 app.get gives the type of a class, also of an abstract one', () => {
  abstract class Mail {
    abstract send(): void;
  }
  class Orders {
    constructor(readonly mail: Mail) {}
  }
  const app: App = createApp();
  expectTypeOf(app.get(Orders)).toEqualTypeOf<Orders>();
  expectTypeOf(app.get(Mail)).toEqualTypeOf<Mail>();
});

it('CORE-130 CORE-131 a fake of App needs neither classes nor Symbol.asyncDispose', () => {
  const others = {} as Pick<App, 'name' | 'state' | 'events' | 'defaults' | 'has' | 'all' | 'start' | 'stop'>;
  const stated: App = { ...others, get: <T>(key: Token<T>): T => key.create!(createApp()) };
  expectTypeOf<App>({ ...others, get: (key) => key.create!(stated) });
  expectTypeOf(createApp()).toExtend<App & AsyncDisposable>();
});
