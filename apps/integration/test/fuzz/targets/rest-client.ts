import { contract, createClient } from '@tenon/rest-client';
import { z } from 'zod';
import { headerValue, listen } from '../../support/loopback.js';
import { fieldsOf, latin1, multipart, parameters } from '../common.js';
import {
  any,
  anyJson,
  bytes,
  digits,
  type Grammar,
  json,
  many,
  mostly,
  name,
  number,
  opt,
  seq,
  text,
  words,
} from '../grammar.js';
import type { Target } from '../harness.js';

const EVENTS = ['text/event-stream'];
const Things = contract('things', '/', {
  any: { method: 'GET' },
  typed: { method: 'GET', response: z.union([z.number(), z.looseObject({ id: z.int() })]) },
  events: {
    method: 'GET',
    produces: EVENTS,
    response: z.union([z.string().max(20), z.looseObject({})]),
    client: { raw: true },
  },
});

interface Answer {
  readonly status?: number;
  readonly headers: Record<string, string | undefined>;
  readonly body: string | Buffer;
}

function answered(grammar: Grammar, answerOf: (input: string) => Answer, call: (client: any) => unknown): Target {
  return {
    grammar,
    async open() {
      let answer: Answer;
      const baseUrl = await listen((_, response) => {
        for (const [header, value] of Object.entries(answer.headers))
          response.setHeader(header, headerValue(value ?? ''));
        const body = Buffer.from(answer.body);
        // In two chunks, so that a line or a character is cut now and then.
        response.writeHead(answer.status ?? 200).write(body.subarray(0, body.length >> 1));
        response.end(body.subarray(body.length >> 1));
      });
      const client = createClient(Things, { baseUrl, readTimeout: 0 });
      return (input) => {
        answer = answerOf(input);
        return call(client);
      };
    },
  };
}

const lineEnd = words('\n \n \r\n \r');
const field = any(
  seq('data', opt(':', opt(' '), any(text, json({ id: digits })))),
  seq(any(words('id event'), name, ''), ':', text),
  seq('retry: ', number),
);

export const TARGETS: Record<string, Target> = {
  'event streams': answered(
    seq(opt('\ufeff'), many(many(field, lineEnd), lineEnd)),
    (body) => ({ headers: { 'content-type': EVENTS[0] }, body }),
    async (client) => {
      const events = [];
      for await (const event of await client.events()) events.push(event);
      return events;
    },
  ),
  bodies: answered(
    seq(
      mostly(words('application/json text/plain a/b+json'), 'image/png'),
      opt(';charset=', mostly(words('utf-8 utf-8 "latin1" utf-16 shift_jis'), name)),
      parameters,
      '\n',
      mostly('', words('gzip br deflate')),
      '\n',
      any(json({ id: digits, x: anyJson }), digits, mostly(digits, bytes)),
    ),
    (input) => {
      const [type, coding, body = ''] = fieldsOf(input, 3);
      return { headers: { 'content-type': type, 'content-encoding': coding }, body: latin1(body) };
    },
    (client) => client.typed(),
  ),
  'multipart bodies': answered(
    multipart,
    (body) => ({ headers: { 'content-type': 'multipart/form-data; boundary=edge' }, body }),
    (client) => client.any(),
  ),
  'problems and Retry-After': answered(
    seq(any(number, seq(words('Sun Sunday'), ', ', digits, ' Nov ', digits, ' 08:49:37 GMT')), '\n', anyJson),
    (input) => {
      const [delay, body = ''] = fieldsOf(input, 2);
      return { status: 503, headers: { 'content-type': 'application/problem+json', 'retry-after': delay }, body };
    },
    (client) => client.any().catch((error: any) => error.problem ?? Promise.reject(error)),
  ),
};
