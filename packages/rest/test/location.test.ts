import { expect, it } from 'vitest';
import { absoluteLocation } from '../src/response/location.js';

// Only optimised code shows it: there, URL.canParse of Node 20 misreads Latin-1 letters.
it('RST-31 a location on a host with an umlaut stays absolute, however often it is sent', () => {
  const exchange: any = { request: { headers: { host: 'here' }, socket: {} }, settings: { basePath: '' } };
  const seen = new Set<string>();
  for (let count = 0; count < 50_000; count++) seen.add(absoluteLocation(exchange, 'https://müller.example/'));
  expect([...seen]).toEqual(['https://xn--mller-kva.example/']);
});
