import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { filesIn, packageNames, read, root } from '../support/repository.js';
import { CONNECTORS, keysAskedByConnector, keysAskedFor, STARTED } from './asked-keys.js';
import { DECLARED } from './declared.js';
import { configKeysPage, OTHER_PREFIXES, PAGE } from './keys-page.js';
import { pagesOf } from './markdown.js';
import { blocksIn, blocksOf, filledIn, keysOf } from './markers.js';

const listedBy = (name: string) =>
  blocksIn(name)
    .filter(({ isAttributes }) => !isAttributes)
    .flatMap(keysOf);

/** A key with each prefix that the page allows it. The store also takes a dot for a hyphen. */
function spellingsOf(key: string) {
  const policy = /^[A-Z]\w+(?=\/)/.exec(key)?.[0] ?? '<Policy>';
  const others = OTHER_PREFIXES.flatMap((prefixes) => {
    const [usual, other] = prefixes.map((prefix) => prefix.replace('<Policy>', policy));
    return key.startsWith(usual!) ? other + key.slice(usual!.length) : [];
  });
  const dotted = key.startsWith('one.microstream.') ? [key, ...others].map((it) => it.replaceAll('-', '.')) : [];
  return [key, ...others, ...dotted];
}

function patternOf(key: string) {
  const sources = spellingsOf(key).map((spelling) =>
    spelling
      .replace(/[^\w<>]/g, '\\$&')
      .replace(/<(id|attribute|limit)>/, '.+')
      .replace(/<\w+>/g, '[^.]+'),
  );
  // A list may also be set element by element.
  return new RegExp(`^(${sources.join('|')})(\\[0])?$`);
}

let asking: Promise<string[]> | undefined;
const askedKeys = () => (asking ??= keysAskedFor());

it(`has ${PAGE} up to date`, () => expect(configKeysPage()).toMatchFileSnapshot(join(root, PAGE)));

it('lists every key that a module asks for', async () => {
  const patterns = STARTED.flatMap(listedBy).map(patternOf);
  expect((await askedKeys()).filter((key) => !patterns.some((pattern) => pattern.test(key)))).toEqual([]);
});

describe.each(packageNames)('@tenon/%s', (name) => {
  const declared = DECLARED.get(name)!;

  it('shows each declared table of settings once, and whole', () => {
    const shown = blocksIn(name).flatMap(({ names }) => names);
    expect(shown.sort()).toEqual([...declared.keys()].sort());
  });

  for (const page of pagesOf(name).filter((one) => blocksOf(one).length > 0)) {
    it(`has ${page} up to date with the code`, () => expect(filledIn(page)).toMatchFileSnapshot(join(root, page)));
  }

  it('describes each setting in a sentence', () => {
    const texts = [...declared.values()].flatMap(({ rows }) => Object.values(rows).map(({ about }) => about));
    expect(texts.filter((about) => !/^[A-Z`].* .*\.$/.test(about))).toEqual([]);
  });

  if (STARTED.includes(name))
    it('lists no key that no module asks for', async () => {
      const asked = await askedKeys();
      const isAsked = (pattern: RegExp) => asked.some((key) => pattern.test(key));
      expect(listedBy(name).filter((key) => !isAsked(patternOf(key)))).toEqual([]);
    });
});

/** It is asked for only to mask a factory's password. */
const WITHOUT_A_ROW = ['factory-password'];

/** A connector's tables are named after it, as `MQTT_TLS` is. The others are for every connector. */
function attributesOf(connector: string) {
  const isOwn = (table: string) =>
    [connector, undefined].includes(CONNECTORS.find((one) => table.startsWith(one.toUpperCase())));
  return blocksIn('messaging')
    .filter(({ isAttributes, names }) => isAttributes && names.every(isOwn))
    .flatMap(keysOf);
}

it.each(CONNECTORS)('@tenon/messaging lists the attributes of the %s connector, and no others', async (name) => {
  const keys = await keysAskedByConnector(name);
  const attributes = new Set(
    keys.flatMap((key) => /^mp\.messaging\.(?:incoming|outgoing)\.\w+\.(.*)/.exec(key)?.[1] ?? []),
  );
  const onThePage = attributesOf(name);
  // Some are asked for only if another is set, as `will-topic` is after `will-flag`.
  const source = filesIn(`packages/messaging/src/${name}`, /(?<!attributes)\.ts$/)
    // These are read once the connector has its driver.
    .concat('packages/messaging/src/connectors/failure-strategy.ts')
    .map(read)
    .join();
  expect({
    notOnThePage: [...attributes].filter((attribute) => ![...onThePage, ...WITHOUT_A_ROW].includes(attribute)),
    notInTheSource: onThePage.filter((attribute) => !attributes.has(attribute) && !source.includes(`'${attribute}'`)),
  }).toEqual({ notOnThePage: [], notInTheSource: [] });
});
