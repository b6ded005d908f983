import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from 'test-support/folders';
import { requireProgram } from 'test-support/installed';
import { expect, it, type TestContext } from 'vitest';
import { awkwardMetrics } from './awkward-metrics.js';
import { listen } from './support.js';

const ALERTS = join(import.meta.dirname, '../monitoring/alerts.yml');
const SERVED = 'http_server_request_duration_seconds';

function promtool(test: TestContext, args: string[], input = '') {
  const { status, stdout, stderr } = spawnSync(requireProgram(test, 'promtool', 'prometheus'), args, { input });
  return { status, output: `${stdout}${stderr}` };
}

it('MET-16 passes the parser of promtool in the text format, NaN included', async (test) => {
  const text = await (await fetch(`${await listen(awkwardMetrics().handler)}/metrics`)).text();
  expect(text).toMatch(/^failing\{.*\} NaN$/m);
  const { output } = promtool(test, ['check', 'metrics'], text);
  // What remains is advice on style, which MicroProfile's names do not follow.
  expect(output.split('\n').filter((line) => line && !/camelCase/.test(line))).toEqual([]);
  expect(promtool(test, ['check', 'metrics'], `${text}odd{ 1\n`).output).toContain('parsing error');
});

it('ships alert rules that promtool accepts, and that fire for a sick service and not for a sound one', (test) => {
  expect(promtool(test, ['check', 'rules', ALERTS])).toMatchObject({
    status: 0,
    output: expect.stringContaining('4 rules'),
  });

  // Per minute, for 90 minutes. The sick service loses most of its traffic after 70.
  const service = (job: string, late: number, failed: number, fast: number, closed: number) =>
    Object.entries({
      [`${SERVED}_count{job="${job}",http_response_status_code="200"}`]: `0+1000x69 70000+${late}x20`,
      [`${SERVED}_count{job="${job}",http_response_status_code="503"}`]: `0+${failed}x90`,
      [`${SERVED}_bucket{job="${job}",le="0.5"}`]: `0+${fast}x90`,
      [`${SERVED}_bucket{job="${job}",le="1"}`]: '0+100x90',
      [`${SERVED}_bucket{job="${job}",le="+Inf"}`]: '0+100x90',
      [`ft_circuitbreaker_state_current{job="${job}",method="A.b",state="closed"}`]: `${closed}+0x90`,
    }).map(([series, values]) => ({ series, values }));
  const tests = [
    {
      interval: '1m',
      input_series: [...service('sick', 180, 10, 94, 0), ...service('sound', 200, 10, 96, 1)],
      promql_expr_test: [
        {
          expr: 'count by (job) (ALERTS{alertstate="firing"})',
          eval_time: '90m',
          exp_samples: [{ labels: '{job="sick"}', value: 4 }],
        },
      ],
    },
  ];
  const file = join(temporaryFolder(), 'test.yml');
  writeFileSync(file, JSON.stringify({ rule_files: [ALERTS], tests }));
  const { status, output } = promtool(test, ['test', 'rules', file]);
  expect(status, output).toBe(0);
});
