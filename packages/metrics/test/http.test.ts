import { connect } from 'node:net';
import { withContext } from '@tenon/core';
import { createMetrics } from '@tenon/metrics';
import express from 'express';
import { expect, it } from 'vitest';
import { gate, lines, listen, values } from './support.js';

const SERVED = 'http_server_request_duration_seconds';

it('MET-37 labels requests by route template, with one label for all unmatched ones', async () => {
  const meters = createMetrics();
  const router = express.Router().get('/:id', (_, response) => void response.send('ok'));
  const url = await listen(express().use(meters.middleware, meters.handler).use('/orders', router));
  for (const id of [1, 2, 3]) {
    for (const path of [`/orders/${id}`, `/nope/${id}`, '/metrics']) await (await fetch(url + path)).text();
  }
  const series = (route: string, status: number) =>
    `${SERVED}_count{mp_scope="vendor",error_type="",http_request_method="GET",http_response_status_code="${status}",http_route="${route}",url_scheme="http"} 3`;
  await expect
    .poll(() => lines(meters, `${SERVED}_count`))
    .toEqual([series('/orders/{id}', 200), series('unmatched', 404)]);
  expect(await lines(meters, `${SERVED}_bucket`)).toHaveLength(2 * 15);
  expect(await lines(meters, `# TYPE ${SERVED} `)).toEqual([`# TYPE ${SERVED} histogram`]);
});

it('MET-38 records a request whose client left once, as aborted and without a status', async () => {
  const meters = createMetrics();
  const arrived = gate<express.Response>();
  const url = await listen(
    express()
      .use(meters.middleware)
      .get('/slow', (_, response) => arrived.open(response)),
  );
  const caller = new AbortController();
  const request = fetch(`${url}/slow`, { signal: caller.signal }).catch(() => {});
  const response = await arrived.opened;
  caller.abort();
  await request;
  await expect.poll(() => response.closed).toBe(true);
  response.send('too late');
  await new Promise(setImmediate);

  expect(await lines(meters, `${SERVED}_count`)).toEqual([
    expect.stringMatching(/error_type="aborted".*http_response_status_code="",http_route="\/slow".* 1$/),
  ]);
});

it('MET-37 keeps the template of a mount with a parameter, also when an error leaves the router', async () => {
  const meters = createMetrics({ runtime: false });
  const router = express.Router().get('/a/:id', () => JSON.parse('{'));
  const answer: express.ErrorRequestHandler = (_error, _request, response, _next) => void response.sendStatus(500);
  // The middleware comes twice, and still counts once.
  const url = await listen(express().use(meters.middleware, meters.middleware).use('/shops/:shop', router).use(answer));
  for (const id of [1, 2]) await fetch(`${url}/shops/${id}/a/${id}`);
  await expect
    .poll(() => lines(meters, `${SERVED}_count`))
    .toEqual([expect.stringMatching(/error_type="500".*http_route="\/shops\/\{shop\}\/a\/\{id\}".* 2$/)]);
});

it('MET-38 records a pipelined request that never got its turn', async () => {
  const meters = createMetrics({ runtime: false });
  let arrived = 0;
  const url = await listen((request, response) => meters.middleware(request, response, () => arrived++));
  const socket = connect(Number(new URL(url).port), '127.0.0.1');
  socket.write('GET / HTTP/1.1\r\nhost: a\r\n\r\n'.repeat(2));
  await expect.poll(() => arrived).toBe(2);
  socket.destroy();
  await expect.poll(() => lines(meters, `${SERVED}_count`)).toEqual([expect.stringMatching(/"aborted".* 2$/)]);
});

it('goes on measuring after the histogram was removed, and keeps the total beyond the limit', async () => {
  const meters = createMetrics({ runtime: false, maxSeries: 2, logger: { warn() {} } as never });
  const url = await listen((request, response) => {
    meters.middleware(request, response, () => response.writeHead(Number(request.url!.slice(1))).end());
  });
  for (const status of [200, 201, 202, 203, 200, 202]) await fetch(`${url}/${status}`);
  await expect.poll(() => values(meters, `${SERVED}_count`)).toEqual([2, 1, 3]);
  expect(meters.scope('vendor').remove('http.server.request.duration')).toBe(3);
  await fetch(`${url}/202`);
  await expect.poll(() => values(meters, `${SERVED}_count`)).toEqual([1]);
});

it('MET-33 gives buckets the trace id of a sampled request as an exemplar, in OpenMetrics only', async () => {
  const meters = createMetrics({ runtime: false });
  const size = meters.histogram('size', { buckets: [10] });
  const url = await listen((request, response) => {
    const traceFlags = Number(request.method === 'PUT');
    const span = { traceId: String(traceFlags).repeat(32), spanId: 'b'.repeat(16), traceFlags };
    withContext({ span }, () => meters.middleware(request, response));
    meters.handler(request, response, () => {
      withContext({ span }, () => size.record(traceFlags ? 11 : 1));
      response.end();
    });
  });
  for (const method of ['PUT', 'POST']) await fetch(url, { method });
  await expect.poll(() => values(meters, `${SERVED}_count`)).toEqual([1, 1]);

  const scrape = async (accept: string) => (await fetch(`${url}/metrics`, { headers: { accept } })).text();
  const exemplar = String.raw` 1 # \{trace_id="1{32}",span_id="b{16}"\} [\d.e-]+ [\d.]+$`;
  expect((await scrape('application/openmetrics-text')).match(/^.* # .*/gm)).toEqual([
    expect.stringMatching(/^size_bucket.*le="\+Inf"\} 2 # \{trace_id="1{32}".*\} 11 /),
    expect.stringMatching(new RegExp(`^${SERVED}_bucket.*"PUT".*${exemplar}`)),
  ]);
  expect(await scrape('text/plain')).not.toContain('trace_id');
});
