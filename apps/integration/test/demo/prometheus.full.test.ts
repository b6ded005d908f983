import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { listen } from 'test-support/apps';
import { temporaryFolder } from 'test-support/folders';
import { requireProgram } from 'test-support/installed';
import { freePortPair } from 'test-support/ports';
import { startProgram } from 'test-support/programs';
import { expect, it, onTestFinished, type TestContext } from 'vitest';
import { awkwardMetrics } from '../../../../packages/metrics/test/awkward-metrics.js';
import { getJson, launchDemo, send } from '../support/demo.js';
import { startOtlpReceiver } from '../support/otlp-receiver.js';
import { read, root } from '../support/repository.js';

const ALERTS = join(root, 'packages/metrics/monitoring/alerts.yml');
const SERVED = 'http_server_request_duration_seconds';

function writeJson(name: string, content: object) {
  const path = join(temporaryFolder(), name);
  writeFileSync(path, JSON.stringify(content));
  return path;
}

async function startPrometheus(test: TestContext, jobs: Record<string, string>) {
  const config = writeJson('prometheus.yml', {
    global: { scrape_interval: '1s', evaluation_interval: '1s' },
    rule_files: [ALERTS],
    scrape_configs: Object.entries(jobs).map(([job_name, url]) => {
      return { job_name, static_configs: [{ targets: [new URL(url).host] }] };
    }),
  });
  const address = `127.0.0.1:${await freePortPair()}`;
  const prometheus = startProgram(requireProgram(test, 'prometheus', 'prometheus'), [
    `--config.file=${config}`,
    `--storage.tsdb.path=${temporaryFolder()}`,
    `--web.listen-address=${address}`,
    '--enable-feature=exemplar-storage',
  ]);
  await expect.poll(prometheus.output).toContain('ready to receive web requests');
  const api = async (path: string, query = '') => {
    const answer = await getJson(`http://${address}/api/v1/${path}?${new URLSearchParams({ query })}`);
    expect(answer, query).toMatchObject({ status: 'success' });
    return answer.data;
  };
  const values = async (query: string) => (await api('query', query)).result.map(({ value }: any) => Number(value[1]));
  return { api, values };
}

it('MET-33 is scraped by Prometheus, which answers every query of the dashboard and the alerts', async (test) => {
  const receiver = await startOtlpReceiver();
  const demo = launchDemo(await freePortPair(), {
    OTEL_EXPORTER_OTLP_ENDPOINT: receiver.url,
    OTEL_BSP_SCHEDULE_DELAY: '50',
  });
  onTestFinished(() => demo.stop().finally(receiver.close));
  const { admin } = await demo.ready();
  const { department, employee } = demo;
  const { api, values } = await startPrometheus(test, {
    department,
    employee,
    awkward: await listen(awkwardMetrics().handler),
  });

  await fetch(`${department}/departments`);
  await send('PUT', `${department}/settings/Staffing%2Fstaff%2FCircuitBreaker%2Fdelay`, admin, { value: 999_999 });
  await send('PUT', `${employee}/settings/employee.delay`, admin, { value: 900 });
  for (let call = 0; call < 2; call++) await fetch(`${department}/departments/1`);

  await expect.poll(() => values('ft_circuitbreaker_state_current{job="department",state="open"}')).toEqual([1]);
  await expect.poll(() => values(`${SERVED}_bucket{http_route="/departments/{id}",le="+Inf"}`)).toEqual([2]);
  await expect.poll(() => values('{job="awkward",__name__=~"failing|empty",quantile=~"0.5|"}')).toEqual([NaN, NaN]);
  expect(await values(String.raw`_5xx_gr__e_total{text="a\\b\"c\nd} ü",zone="a\"b"}`)).toEqual([1]);

  const [{ exemplars }] = await api('query_exemplars', `${SERVED}_bucket{http_route="/departments"}`);
  const { trace_id: trace, span_id: id } = exemplars[0].labels;
  await expect
    .poll(() => receiver.spans)
    .toContainEqual(expect.objectContaining({ trace, id, name: 'GET /departments' }));

  const dashboard = JSON.parse(read('packages/metrics/monitoring/dashboard.json'));
  const queries: string[] = dashboard.panels.flatMap(({ targets }: any) => targets.map(({ expr }: any) => expr));
  expect(queries).toHaveLength(11);
  for (const query of queries) {
    const filled = query.replaceAll('$job', 'department').replaceAll('$__rate_interval', '5m');
    // A rate needs requests between two scrapes, and is NaN as a share of none.
    const afterRequest = () => fetch(`${department}/departments/1/employees`).then(() => values(filled));
    const answered = async () =>
      (await values(filled)).some(Number.isFinite) || (await afterRequest()).some(Number.isFinite);
    await expect.poll(answered, { message: query }).toBe(true);
  }

  const rules = async (): Promise<any[]> => (await api('rules')).groups[0].rules;
  await expect.poll(async () => (await rules()).map(({ health }) => health)).toEqual(['ok', 'ok', 'ok', 'ok']);
  for (const { query } of await rules()) {
    await values(query);
    // A misspelt name is no error to Prometheus.
    for (const selector of query.match(/\b(http|ft)_\w+_(count|bucket|current)(\{.*?\})?/g)) {
      await expect.poll(() => values(selector), { message: selector }).not.toEqual([]);
    }
  }
  await expect
    .poll(async () => (await api('alerts')).alerts.map(({ labels }: any) => labels))
    .toContainEqual(expect.objectContaining({ alertname: 'TenonCircuitBreakerOpen', method: 'Staffing.staff' }));
});
