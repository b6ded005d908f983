import { mkdtempSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { crc32 } from 'node:zlib';
import { createStore, stored } from '@tenon/store';
import { readSettingsFile } from '../../../../../packages/store/src/settings-file.js';
import { connect, quoted as sqlText } from '../../../../../packages/store/src/sqlite.js';
import { logger } from '../../support/loopback.js';
import { fileWriter, latin1 } from '../common.js';
import {
  any,
  anyJson,
  bytes,
  digits,
  list,
  many,
  mostly,
  name,
  nested,
  opt,
  quoted,
  seq,
  space,
  text,
  words,
} from '../grammar.js';
import type { Target } from '../harness.js';

class Book {}

const open = (directory: string, root: () => object = () => ({})) =>
  createStore({ directory, root, classes: [stored(Book, { name: 'Book' })], logger });

async function rootIn(directory: string) {
  const store = await open(directory);
  await store.close();
  return store.root;
}

const fieldsOf = (value: typeof name) => seq('{', opt(list(seq(quoted(name), ':', value), ',')), '}');
const value = nested(
  mostly(
    any(
      digits,
      quoted(text),
      words('null [1] [1] [2] ["undefined"] ["number","NaN"]'),
      seq('["bigint",', quoted(digits), ']'),
    ),
    anyJson,
  ),
  (inner) => seq('["Array",{},', inner, ']'),
  1,
);
const record = any(
  seq('[', quoted(words('Object NullObject')), ',', fieldsOf(value), ']'),
  seq('[', quoted(words('Array Map Set Date')), ',', fieldsOf(value), many(',', value), ']'),
  seq('["Array",{},["holes",', digits, ']]'),
  seq('[', quoted(words('Buffer Uint8Array ArrayBuffer')), ',{},', mostly('"AQID"', anyJson), ']'),
  seq('[', quoted(mostly('instance', 'encoded')), ',', fieldsOf(value), ',', mostly('"Book"', quoted(name)), ']'),
);

function settingsFile(file: string): Target {
  const setting = many(any(text, words('/ \\\\ \\u00e9 \\\n')));
  return {
    grammar: many(
      any(
        seq(name, space, words('= :'), space, any(setting, seq('"', setting, '"')), mostly('', ' ; a')),
        seq('[', name, ']'),
        seq('#', text),
      ),
      words('\n \r\n'),
    ),
    open() {
      const write = fileWriter(file);
      return (input) => readSettingsFile(write(input));
    },
  };
}

export const TARGETS: Record<string, Target> = {
  properties: settingsFile('store.properties'),
  INI: settingsFile('store.ini'),
  // As a program that follows docs/format.md might write them: the checksums are right.
  records: {
    grammar: seq(record, '\n', list(record, '\n')),
    kept: ['', '|', '["Array",{"length":"b"}]', { unit: '["Array",{},', middle: '1', closer: ']' }],
    share: 0.5,
    async open() {
      const directory = mkdtempSync('fuzz-');
      await rootIn(directory);
      return async (input) => {
        const lines = Buffer.from(input.replaceAll('\0', '')).toString().split('\n');
        const rows = lines.map((data, index) => `(${index + 1}, ${crc32(data, index + 1)}, ${sqlText(data)})`);
        const file = await connect(`${directory}/store.db`, 0);
        await file.exec(`PRAGMA file.synchronous = OFF; DELETE FROM objects; INSERT INTO objects VALUES ${rows}`);
        await file.close();
        return rootIn(directory);
      };
    },
  },
  // Each line overwrites some bytes of a sound file. SQLite fills a page from both of its ends.
  'damaged files': {
    grammar: many(words('0 4096 8192'), ' ', any(digits, seq('40', digits), seq('39', digits)), ' ', bytes, '\n'),
    share: 0.5,
    async open() {
      const directory = mkdtempSync('fuzz-');
      await (await open(directory, () => ({ books: [new Book(), new Map([['a', new Date(0)]])] }))).close();
      const sound = readFileSync(`${directory}/store.db`);
      const write = fileWriter('store.db');
      return (input) => {
        const file = Buffer.from(sound);
        for (const [, page, offset, patch] of input.matchAll(/^(\d+) (\d+) (.*)/gm)) {
          latin1(patch!).copy(file, (Number(page) + Number(offset)) % file.length || 0);
        }
        return rootIn(dirname(write(file)));
      };
    },
  },
};
