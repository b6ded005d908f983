import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from 'test-support/folders';
import { compile } from 'test-support/typescript';
import { expect, it } from 'vitest';

const folder = scratchFolder();

/** Each line that ends in `// wrong` must be an error, and no other. */
const PROGRAM = `
import { decorate, intercept } from '@tenon/core';
import { BeforeRetry, Fallback, type FallbackOptions, type PolicyInterceptor, Retry } from '@tenon/fault-tolerance';

declare const someName: string;
declare const options: FallbackOptions;
declare const either: 'open' | 'hidden';
export const shared = Fallback({ fallbackMethod: 'open' });

class Base {
  inherited(id: number) { return String(id); }
  protected forHeirs(id: number) { return String(id); }
  private forBase(id: number) { return String(id); }
}

export class Prices extends Base {
  count = 0;
  open(id: number) { return String(id); }
  async later() { return 'none' as const; }
  private hidden(id: number, _more?: boolean) { return String(id); }
  private ofText(id: string) { return id; }
  protected toNumber(id: number) { return id; }
  greedy(id: number, unit: string) { return id + unit; }
  refuse() { throw new Error(); }
  async refuseLater() { throw new Error(); }
  down() { return { states: ['down'] }; }
  nothing() { return null; }
  same<K>(key: K) { return key; }
  both(id: number): string;
  both(id: string): number;
  both(id: unknown) { return id; }

  @Fallback({ fallbackMethod: 'open', skipOn: [TypeError] }) async a(_id: number) { return ''; }
  @Fallback({ fallbackMethod: 'later' }) async b(_id: number) { return ''; }
  @Fallback({ fallbackMethod: 'hidden' }) private async c(_id: number) { return ''; }
  @Fallback({ fallbackMethod: 'inherited' }) async d(_id: number) { return ''; }
  @Fallback({ fallbackMethod: 'forHeirs' }) async e(_id: number) { return ''; }
  @Fallback({ fallbackMethod: 'forBase' }) async f(_id: number) { return ''; }
  @Fallback({ fallbackMethod: someName }) async g(_id: number) { return ''; }
  @Fallback(options) async h(_id: number) { return ''; }
  @Fallback({ fallbackMethod: either }) async i(_id: number) { return ''; }
  @Fallback({ fallbackMethod: 'open' }) async j(_id: number) {}
  @Fallback({ fallbackMethod: 'open' }) async k(_id: number): Promise<never> { throw new Error(); }
  @Fallback({ fallbackMethod: 'same' }) async l<K>(key: K) { return key; }
  @Fallback({ fallbackMethod: 'both' }) async m(_id: number) { return ''; }
  @Fallback({ fallbackMethod: 'refuse' }) async w() { return ''; }
  @Fallback({ fallbackMethod: 'refuseLater' }) async x() { return ''; }
  @Fallback({ fallbackMethod: 'down' }) async y(): Promise<{ states: ('up' | 'down')[] }> { return { states: [] }; }
  twice(id: number): Promise<number>;
  twice(id: string): Promise<string>;
  @Fallback({ fallbackMethod: 'echo' }) async twice(id: number | string) { return id; }
  echo(id: number | string) { return id; }
  @shared async n(_id: number) { return ''; }
  @Retry() @BeforeRetry({ methodName: 'ofText' }) async o() {}

  @Fallback({ fallbackMethod: 'opne' }) async p(_id: number) { return ''; } // wrong
  @Fallback({ fallbackMethod: 'count' }) async q(_id: number) { return ''; } // wrong
  @Fallback({ fallbackMethod: 'ofText' }) async r(_id: number) { return ''; } // wrong
  @Fallback({ fallbackMethod: 'toNumber' }) async s(_id: number) { return ''; } // wrong
  @Fallback({ fallbackMethod: 'greedy' }) async t(_id: number) { return ''; } // wrong
  @Fallback({ fallbackMethod: 'open' }) async u(_id: number) { return 0; } // wrong
  @Fallback({ fallbackMethod: 'nothing' }) async z() { return ''; } // wrong
  @Fallback({ fallbackMethod: 'down' }) async zz() { return { states: [1] }; } // wrong
  @Fallback({ fallbackMethod: 'open' }) now(_id: number) { return ''; } // wrong
  @Retry() @BeforeRetry({ methodName: 'opne' }) async v() {} // wrong
}

export abstract class Repository<T, Id extends string | number> {
  protected abstract cached(id: Id): T;
  empty(): T[] { return []; }
  @Fallback({ fallbackMethod: 'cached' }) async find(_id: Id): Promise<T> { throw new Error(); }
  @Fallback({ fallbackMethod: 'empty' }) async list(): Promise<T[]> { return []; }
  @Fallback({ fallbackMethod: 'cahced' }) async first(_id: Id): Promise<T> { throw new Error(); } // wrong
}

@Fallback({ fallbackMethod: 'open' })
export class Whole {}

const list = [Fallback({ fallbackMethod: 'open' })];
list.push(Retry(), Fallback({ fallbackMethod: 'other' }));
export const policies: PolicyInterceptor[] = list;
intercept(async (id: number) => id, shared);
decorate(Prices, [], { a: [shared] });
Fallback({ fallbackMethod: 'open', skipon: [] }); // wrong
`;

it.each([
  ['standard', true],
  ['experimental', true],
  ['standard', false],
  ['experimental', false],
])('FT-96 the compiler checks a named method under %s decorators, with strict: %s', (kind, strict) => {
  const file = join(folder, `${kind}-${strict}.ts`);
  // Without strict checks, null is a value of every type.
  const lines = PROGRAM.split('\n').filter((line) => strict || !line.includes("'nothing'"));
  writeFileSync(file, lines.join('\n'));
  const experimentalDecorators = kind === 'experimental';
  const errors = compile([file], { noEmit: true, declaration: true, experimentalDecorators, strict });

  const refused = new Set([...errors.matchAll(/\.ts\((\d+),/g)].map(([, line]) => lines[Number(line) - 1]));
  expect([...refused], errors).toEqual(lines.filter((line) => line.endsWith('// wrong')));
  expect(errors).toContain('The class has no method named opne');
  expect(errors).toContain('greedy must be a method that fits');
});
