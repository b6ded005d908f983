// What the targets of several packages have in common.
import { mkdtempSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { TenonError } from '@tenon/core';
import { any, digits, json, list, many, mostly, name, opt, type Rule, seq, space, text, words } from './grammar.js';

export const duration = any(
  seq(digits, opt('.', digits), opt(' '), opt(any(words('ms s m h d MS'), name))),
  seq('P', opt(digits, 'D'), opt('T', opt(digits, 'H'), opt(digits, 'M'), opt(digits, opt('.', digits), 'S'))),
);
export const size = seq(digits, opt('.', digits), opt(' '), opt(any(words('k KB MiB g GB'), name)));

export const escapes = many(mostly(any(name, digits, words('%20 %C3%A9 %2F + %2c')), words('% %ff %E2%82 %ud800')));

export const urlWith = (scheme: Rule) =>
  seq(
    scheme,
    '://',
    opt(name, opt(':', text), '@'),
    list(seq(words('db.invalid [::1] a'), opt(':', digits)), ','),
    many('/', escapes),
    opt('?', list(seq(any(name, words('password user sig')), '=', escapes), words('& ;'))),
  );

export const parameters = many(
  space,
  ';',
  space,
  any(
    seq('q=', words('0 1 0.5 .9 2 x')),
    seq(any(name, words('charset version')), '=', any(name, seq('"', text, '"'))),
  ),
);

export const acceptOf = (types: string) =>
  list(seq(mostly(words(`${types} */* text/* application/* image/png`), name), parameters), seq(',', space));

export const host = seq(words('shop.example 127.0.0.1 [::1] ::1 a..b xn--a 1.2.3.4.5 0x7f'), opt(':', digits));
export const forwarded = list(
  list(
    any(seq(words('for host by'), '=', any(host, seq('"', host, '"'))), seq('proto=', words('http HTTPS ftp'))),
    ';',
  ),
  ', ',
);

export const multipart = seq(
  opt(text, '\r\n'),
  many(
    '--edge\r\n',
    seq('Content-Disposition: form-data; name="', name, '"'),
    opt(any(seq('; filename="', many(any(name, words('\\ / .. %22 \\"'))), '"'), seq("; filename*=utf-8''", escapes))),
    '\r\n',
    opt('Content-Type: ', words('text/plain application/json image/png'), parameters, '\r\n'),
    many(name, ': ', name, opt('\r\n ', name), '\r\n'),
    '\r\n',
    any(text, json({ id: digits }), words('\r\n--edg --edge')),
    '\r\n',
  ),
  '--edge--\r\n',
);

/** Splits an input that feeds several fields at its first line ends. */
export function fieldsOf(input: string, count: number): string[] {
  const fields = input.split('\n', count - 1);
  return [...fields, input.slice(fields.join('\n').length + 1)];
}

export const latin1 = (input: string) => Buffer.from(input, 'latin1');

/** Gives a function that replaces a file's content, and gives its path. */
export function fileWriter(file: string) {
  const path = resolve(mkdtempSync('fuzz-'), file);
  return (content: string | Buffer) => {
    writeFileSync(path, content);
    return path;
  };
}

/** Tries each reading, so that one refusal does not hide the next crash. It refuses only if all do. */
export function eachOf(readings: readonly (() => unknown)[]) {
  let refusal: unknown;
  const values = readings.flatMap((read) => {
    try {
      return [read()];
    } catch (error) {
      if (!(error instanceof TenonError) || /^(Type|Range)Error$/.test(Object(error.cause).name)) throw error;
      refusal = error;
      return [];
    }
  });
  if (values.length === 0) throw refusal;
  return values;
}
