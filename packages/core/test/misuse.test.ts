import { contract, createApp, defaultLogger, interceptor, Settings } from '@tenon/core';
import { endpointOf } from '@tenon/core/support';
import { expect, it, onTestFinished, vi } from 'vitest';
import { moduleOf } from './support.js';

const failure = (code: string, text: string) =>
  expect.objectContaining({ code, message: expect.stringContaining(text) });

it.each([
  [[], 'as an object'],
  [{ module: [] }, '"module" is not an option. The options are: name, modules'],
  [{ modules: {} }, 'must be a list'],
  [{ defaults: { server: { port: 0 } } }, 'The value of "server"'],
  [{ defaults: { port: null } }, 'The value of "port"'],
  [{ defaults: new Map() }, 'flat object'],
  [{ defaults: null }, 'flat object'],
])('CORE-47 refuses the options %j', (options, text) => {
  expect(() => createApp(options as never)).toThrow(failure('TENON_BAD_OPTION', text));
});

it('CORE-47 takes an undefined default as none, and the environment as defaults', () => {
  const settings = createApp({ defaults: { a: undefined, b: false } }).get(Settings);
  expect([...settings.keys()]).toEqual(['b']);
  expect(settings.get('a')).toBeUndefined();
  expect(createApp({ defaults: process.env }).get(Settings).get('PATH')).toBe(process.env.PATH);
});

it.each([function config() {}, () => {}])('CORE-47 refuses to get a function that is no class', (given) => {
  expect(() => createApp().get(given)).toThrow(failure('TENON_NO_PROVIDER', 'Pass a token or a class'));
});

it('CORE-11 says which entry is no module', () => {
  const modules = [moduleOf('a', () => {}), {} as never];
  expect(() => createApp({ modules })).toThrow(failure('TENON_NOT_A_MODULE', 'modules[1]'));
});

it('CORE-39 refuses a misspelt role, which would leave the endpoint open', () => {
  const resolve = (endpoint: object, options = {}) =>
    endpointOf(contract('a', '/a', { x: { method: 'GET', ...endpoint } }, options), 'x');
  expect(() => resolve({ role: ['admin'] })).toThrow(failure('TENON_BAD_ENDPOINT', 'In the endpoint, "role"'));
  expect(() => resolve({}, { role: ['admin'] })).toThrow(failure('TENON_BAD_ENDPOINT', 'In the contract, "role"'));
  expect(resolve({ 'x-audit': true }, { 'x-team': 'a' })).toMatchObject({ 'x-audit': true });
});

it('CORE-23 says so when a decorator lacks its parentheses', () => {
  const Logged: any = () => interceptor({ name: 'Logged', around: (call) => call.proceed() });
  class Orders {
    @Logged
    find(_id: number) {}
  }
  expect(() => new Orders().find(7)).toThrow(failure('TENON_BAD_DECORATOR', '@Retry(), not @Retry'));
});

it('CORE-9 tells a person at a terminal what the app is doing', () => {
  const { isTTY } = process.stderr;
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  onTestFinished(() => {
    process.stderr.isTTY = isTTY;
    write.mockRestore();
  });
  process.stderr.isTTY = true;
  defaultLogger.debug('Hidden');
  defaultLogger.info('Listening');
  expect(write.mock.calls).toEqual([['INFO Listening\n']]);
});
