import { appendFileSync, cpSync } from 'node:fs';
import { join } from 'node:path';
import { createTestIssuer } from '@tenon/jwt/testing';
import { scratchFolder, temporaryFolder } from 'test-support/folders';
import { beforeAll, expect, it, type TestContext } from 'vitest';
import { edit, succeed, textAt } from '../support/create-service.js';
import { read, root } from '../support/repository.js';
import { expectCoherent, expectRouted, named, render } from './manifests.js';
import { imageOf, startPod } from './pod.js';

const SERVICES = ['employee-service', 'department-service'];
const out = scratchFolder();
const dockerfile = read('apps/demo/Dockerfile');
const image = imageOf(dockerfile, (path) => path.replace(/^\/out/, out));

// The Dockerfile's own command, after the `npm run build` that the test run has done.
beforeAll(async () => {
  const bundle = /^RUN (for (?:.*\\\n)*.*)/m.exec(dockerfile)![1]!;
  await succeed(root, 'sh', ['-c', bundle.replaceAll('/out', '"$OUT"')], { OUT: out });
});

/** Starts both services from a copy of the manifests, with the blanks filled in as an operator would. */
async function deploy(test: TestContext, employeeDelay = 0) {
  const copy = temporaryFolder();
  for (const folder of ['apps/demo/deploy', 'packages/create/templates/base/deploy']) {
    cpSync(join(root, folder), join(copy, folder), { recursive: true });
  }
  const file = (path: string) => join(copy, 'apps/demo/deploy', path);
  const issuer = await createTestIssuer();
  for (const settings of [file('employee/service.properties'), file('department/service.properties')]) {
    edit(settings, 'issuer=', `issuer=${issuer.issuer}`);
    appendFileSync(settings, `mp.jwt.verify.publickey=${JSON.stringify(issuer.jwks)}\n`);
  }
  edit(file('employee/secret.env'), 'DATASOURCE_URL=', 'DATASOURCE_URL=sqlite::memory:');
  edit(file('employee/service.properties'), 'employee.delay=0', `employee.delay=${employeeDelay}`);

  const employee = await startPod(await render(test, file('base')), 'employee-service', image);
  // There is no cluster DNS here.
  edit(file('department/service.properties'), 'url=http://employee-service\n', `url=${employee.url}\n`);
  const department = await startPod(await render(test, file('base')), 'department-service', image);
  await employee.ready();
  await department.ready();
  return { employee, department, issuer, file };
}

it("the demo's manifests fit together, with and without the Routes", async (test) => {
  const base = await render(test, join(root, 'apps/demo/deploy/base'));
  const openshift = await render(test, join(root, 'apps/demo/deploy/openshift'));

  expect(openshift.filter(({ kind }) => kind !== 'Route')).toEqual(base);
  for (const name of SERVICES) {
    expectCoherent(base, name);
    expectRouted(openshift, name);
    expect(named(base, 'Deployment', name).spec.template.spec.containers[0].image).toBe('tenon-demo:0.1.0');
  }
  const secrets = base.filter(({ kind, data }) => kind === 'Secret' && 'DATASOURCE_URL' in data);
  expect(secrets.map(({ metadata }) => metadata.name)).toEqual([expect.stringMatching(/^employee-service-/)]);
  expect(named(base, 'Service', 'employee-service').spec.ports[0].port).toBe(80);
});

it("the demo's services run on the manifests' own environment, mounts and probes", async (test) => {
  const { employee, department, issuer } = await deploy(test);

  for (const pod of [employee, department]) {
    expect(await pod.passes('liveness')).toBe(true);
    expect(await textAt(pod.scrapeUrl())).toContain('# TYPE');
    for (const path of ['/health', '/console']) expect((await fetch(pod.url + path)).status).toBe(404);
  }
  const token = await issuer.sign({ upn: 'admin', groups: ['admin'] });
  const added = await fetch(`${employee.url}/employees`, {
    method: 'POST',
    headers: { authorization: `Bearer ${token}`, 'content-type': 'application/json' },
    body: JSON.stringify({ name: 'New hire', position: 'Engineer', departmentId: 1 }),
  });
  expect(added.status).toBe(201);
  await expect.poll(() => textAt(`${department.url}/departments/1/employees`)).toContain('New hire');
});

it("the demo's services follow a change of their ConfigMaps", async (test) => {
  const { employee, department, file } = await deploy(test, 99_999);
  const employees = `${department.url}/departments/1/employees`;
  expect((await fetch(employees)).status).toBe(504);

  edit(file('employee/service.properties'), 'delay=99999', 'delay=0');
  employee.update(await render(test, file('base')));
  await expect.poll(async () => (await fetch(employees)).status).toBe(200);

  // The department service has no /employees, so asking itself fails.
  edit(file('department/service.properties'), employee.url, department.url);
  department.update(await render(test, file('base')));
  await expect.poll(async () => (await fetch(employees)).status).toBe(502);
});
