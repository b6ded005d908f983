import type { Contract, ContractOptions, Principal } from '@tenon/core';
import { contract, GET, type Handlers, type Input, type InputOf, implement, Path } from '@tenon/rest';
import { expectTypeOf, it } from 'vitest';

type Maybe = Principal | undefined;
declare const someRoles: string[] | undefined;
declare const someOptions: ContractOptions;

const endpoints = {
  plain: { method: 'GET' },
  roles: { method: 'GET', roles: ['admin'] },
  signedIn: { method: 'GET', access: 'authenticated' },
  open: { method: 'GET', access: 'permitAll' },
} as const;
const Open = contract('open', '/', endpoints);
const Guarded = contract('guarded', '/', endpoints, { roles: ['user'], tags: ['a'] });

type PrincipalOf<C extends Contract, Name extends keyof C['endpoints']> = InputOf<C, Name, Principal>['principal'];

it('RST-135 has a principal where the rule of the endpoint, or else of the contract, needs a caller', () => {
  implement(Open, {
    plain: ({ principal }) => expectTypeOf(principal).toEqualTypeOf<Maybe>(),
    roles: ({ principal }) => expectTypeOf(principal).toEqualTypeOf<Principal>(),
    signedIn: ({ principal }) => expectTypeOf(principal).toEqualTypeOf<Principal>(),
    open: ({ principal }) => expectTypeOf(principal).toEqualTypeOf<Maybe>(),
  });
  implement(Guarded, {
    plain: ({ principal }) => expectTypeOf(principal).toEqualTypeOf<Principal>(),
    roles: ({ principal }) => principal.name,
    signedIn: ({ principal }: InputOf<typeof Guarded, 'signedIn', Principal>) => principal.name,
    open: ({ principal }) => expectTypeOf(principal).toEqualTypeOf<Maybe>(),
  });
  const SignedIn = contract('a', '/', endpoints, { access: 'authenticated' });
  const ByRule = contract('a', '/', endpoints, { access: { roles: ['user'] } });
  expectTypeOf<PrincipalOf<typeof SignedIn, 'plain'>>().toEqualTypeOf<Principal>();
  expectTypeOf<PrincipalOf<typeof ByRule, 'plain'>>().toEqualTypeOf<Principal>();
});

it('RST-135 promises nothing where a rule may be absent', () => {
  const ByValue = contract('a', '/', endpoints, { roles: someRoles });
  const ByOptions = contract('a', '/', endpoints, someOptions);
  const Permitted = contract('a', '/', endpoints, { access: 'permitAll' });
  const Own = contract('a', '/', { find: { method: 'GET', roles: someRoles } });
  expectTypeOf<PrincipalOf<typeof ByValue, 'plain'>>().toEqualTypeOf<Maybe>();
  expectTypeOf<PrincipalOf<typeof ByOptions, 'plain'>>().toEqualTypeOf<Maybe>();
  expectTypeOf<PrincipalOf<typeof Permitted, 'plain'>>().toEqualTypeOf<Maybe>();
  expectTypeOf<PrincipalOf<typeof Own, 'find'>>().toEqualTypeOf<Maybe>();
  expectTypeOf<PrincipalOf<Contract, string>>().toEqualTypeOf<Maybe>();
});

it('RST-135 lets a method ask for a principal if its decorator has a rule', () => {
  @Path('/')
  class _Resource {
    @GET({ roles: ['admin'] }) guarded({ principal }: Input<{ principal: Principal }>) {
      return principal.name;
    }
    // @ts-expect-error Anyone may call it.
    @GET() open(_: Input<{ principal: Principal }>) {}
  }
});

it('RST-135 lets a test call a handler with no principal, and keeps the types assignable', () => {
  const facts = {} as Omit<InputOf<typeof Guarded, 'roles'>, 'principal'>;
  const input: InputOf<typeof Guarded, 'roles'> = { ...facts, principal: undefined };
  input satisfies Input;
  const handlers = {} as Handlers<typeof Guarded>;
  handlers.roles(input);
  implement(Guarded, handlers);
  implement<typeof Guarded>(Guarded, handlers);
  handlers satisfies Handlers<typeof Open>;
  const wide: Contract<typeof endpoints, '/'> = Guarded;
  expectTypeOf(contract<'/', typeof endpoints>('a', '/', endpoints, { roles: [] })).toEqualTypeOf<typeof wide>();
  const generic = <E extends Contract['endpoints']>(made: Contract<E>): Contract<E> =>
    contract<string, E>('a', '/', made.endpoints as never, someOptions);
  generic(Guarded);
});

it('finds a misspelt option of a contract', () => {
  // @ts-expect-error It is "roles".
  contract('a', '/', endpoints, { tags: [], role: ['user'] });
  // @ts-expect-error It is "maxBodySize".
  contract('a', '/', endpoints, { roles: [], server: { encoded: true, maxBodysize: 1 } });
});
