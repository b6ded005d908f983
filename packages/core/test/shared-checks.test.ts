import {
  encodingOf,
  handlerOf,
  handlerRuleOf,
  isDeeperThan,
  parseTemplate,
  requireSoundAuth,
  restrict,
} from '@tenon/core/support';
import { expect, it } from 'vitest';

@restrict('authenticated')
class Shop {
  list() {}
  @restrict('permitAll') look() {}
}

it('finds a handler in an object, an instance or a class, but none that every object has', () => {
  const list = () => {};
  expect(handlerOf({ list }, 'list')).toBe(list);
  for (const handlers of [Shop, new Shop()]) expect(handlerOf(handlers, 'list')).toBe(Shop.prototype.list);
  for (const name of ['toString', 'size', 'other']) expect(handlerOf({ size: 1 }, name)).toBeUndefined();
});

it("gives a handler its own rule, or else its class's", () => {
  for (const handlers of [Shop, new Shop()]) {
    const rules = ['list', 'look', 'other'].map((name) => handlerRuleOf(handlers, name));
    expect(rules).toEqual(['authenticated', 'permitAll', undefined]);
  }
  const plain = { list() {} };
  for (const handlers of [plain, Object.assign(Object.create(null), plain)]) {
    expect(handlerRuleOf(handlers, 'list')).toBeUndefined();
  }
});

it('refuses as an authenticator a promise, or half of one', () => {
  const [authenticate, challenge] = [() => undefined, () => ''];
  for (const sound of [undefined, { authenticate, challenge }]) expect(requireSoundAuth(sound as any)).toBeUndefined();
  for (const other of [Promise.resolve(), { authenticate }, { challenge }]) {
    const problems = [expect.objectContaining({ code: 'TENON_NO_AUTHENTICATOR', where: 'auth' })];
    expect(() => requireSoundAuth(other as any)).toThrow(expect.objectContaining({ problems }));
  }
});

it('counts the levels of objects and arrays, also in data that holds itself', () => {
  const data = { text: 'abc', none: null, list: [1, { last: null }] };
  expect([0, 2, 3].map((levels) => isDeeperThan(levels, data))).toEqual([true, true, false]);
  const ring: unknown[] = [];
  ring.push(ring);
  expect(isDeeperThan(100, ring)).toBe(true);
});

it('takes only a whole byte order mark for UTF-16', () => {
  const starts = ['fffe', 'feff', 'ff61', '61fe', 'fe61', '61ff'];
  const encodings = starts.map((hex) => encodingOf(Buffer.from(hex, 'hex')));
  expect(encodings).toEqual(['utf-16le', 'utf-16be', 'utf-8', 'utf-8', 'utf-8', 'utf-8']);
});

it('takes a path template of 16384 characters, but no longer one and none with half a character', () => {
  const path = '/'.padEnd(16_384, 'a');
  expect(parseTemplate(path)).toHaveLength(1);
  expect(() => parseTemplate(`${path}a`)).toThrow(/^The path "\/a{199}" has more than 16384 characters/);
  expect(() => parseTemplate('/\uD83D')).toThrow('surrogate');
});
