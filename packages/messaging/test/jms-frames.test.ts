import { expect, it } from 'vitest';
import { encodeFrame, FrameReader } from '../src/jms/frames.js';

function read(chunks: (string | Buffer)[], maxFrameSize = 1000) {
  const reader = new FrameReader(maxFrameSize);
  return chunks.flatMap((chunk) => [...reader.read(Buffer.from(chunk))]);
}

it('JMS-1 reads the same frames wherever the stream is cut', () => {
  const stream = Buffer.from(
    '\nMESSAGE\r\na: ü\\c\\\\n\\n:\r\na:second\nstray\n__proto__:own\n\r\nte\n\nxt\0\r\n\n' +
      'MESSAGE\ncontent-length:3\n\n\0\n\0\0RECEIPT\n\n\0MESSAGE\ncontent-length:0\n\n\0\n',
  );
  const frames = [
    { command: 'MESSAGE', headers: { a: ' ü:\\n\n:', ['__proto__']: 'own' }, body: Buffer.from('te\n\nxt') },
    { command: 'MESSAGE', headers: { 'content-length': '3' }, body: Buffer.from('\0\n\0') },
    { command: 'RECEIPT', headers: {}, body: Buffer.alloc(0) },
    { command: 'MESSAGE', headers: { 'content-length': '0' }, body: Buffer.alloc(0) },
  ];
  for (const cut of stream.keys()) expect(read([stream.subarray(0, cut), stream.subarray(cut)])).toEqual(frames);
  expect(read([...stream].map((byte) => Buffer.of(byte)))).toEqual(frames);
});

it('JMS-1 escapes the values of every frame but the one that connects', () => {
  const headers = { a: 'b:\\', unset: undefined };
  expect(String(encodeFrame('SEND', { ...headers, c: '\r\n' }))).toBe('SEND\na:b\\c\\\\\nc:\\r\\n\n\n\0');
  expect(String(encodeFrame('CONNECT', headers))).toBe('CONNECT\na:b:\\\n\n\0');
});

it.each([
  ['MESSAGE\ncontent-length:70000\n\n', 'Raise "max-frame-size"'],
  [`MESSAGE\n${'a:b\n'.repeat(30_000)}`, 'Raise "max-frame-size"'],
  ['MESSAGE\ncontent-length:-1\n\n', 'does not speak STOMP'],
  ['MESSAGE\ncontent-length:1\n\nab\0', 'does not speak STOMP'],
])('JMS-1 refuses a frame that is too large or malformed (%#)', (text, message) => {
  expect(() => read([text])).toThrow(message);
});

it('JMS-1 counts neither heartbeats nor earlier frames against the size of a frame', () => {
  const frame = `MESSAGE\n\n${'x'.repeat(60_000)}\0`;
  expect(read([frame, frame, '\r\n'.repeat(10_000), frame])).toHaveLength(3);
});
