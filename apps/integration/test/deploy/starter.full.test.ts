import { appendFileSync, chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createTestIssuer } from '@tenon/jwt/testing';
import { scratchFolder, temporaryFolder } from 'test-support/folders';
import { postgresFor } from 'test-support/postgres';
import { redisFor } from 'test-support/redis';
import { expect, it, type TestContext } from 'vitest';
import { buildService, edit, textAt, writeService } from '../support/create-service.js';
import { startLoad } from './load.js';
import { expectCoherent, expectRouted, named, render } from './manifests.js';
import { startProxy } from './nginx.js';
import { imageOf, type Pod, startPod } from './pod.js';
import { startTcpBalancer } from './tcp-balancer.js';

const scratch = scratchFolder();

async function buildImage(folder: string) {
  await buildService(folder);
  return imageOf(readFileSync(join(folder, 'Dockerfile'), 'utf8'), (path) => path.replace(/^\/build/, folder));
}

it.for([
  ['fullest', 'all'],
  ['off', 'none'],
] as const)('CRT-11 the manifests of a service named %s, with %s, fit together', async ([name, packages], test) => {
  const folder = await writeService(scratch, name, packages);

  const base = await render(test, join(folder, 'deploy/base'));
  const openshift = await render(test, join(folder, 'deploy/openshift'));

  expect(openshift.filter(({ kind }) => kind !== 'Route')).toEqual(base);
  expectCoherent(base, name);
  expectRouted(openshift, name);
  expect(named(base, 'Deployment', name).spec.template.spec.containers[0].image).toBe(`${name}:0.1.0`);
});

it('the check of a Route finds a misspelt field', async (test) => {
  const manifests = await render(test, join(await writeService(scratch, 'typos', 'none'), 'deploy/openshift'));
  const misspelt = JSON.parse(JSON.stringify(manifests).replace('"termination"', '"terminaton"'));

  expect(() => expectRouted(misspelt, 'typos')).toThrow('terminaton');
});

it("CRT-12 the fullest service runs on the manifests' own environment, mounts and probes", async (test) => {
  const folder = await writeService(scratch, 'shop', 'all');
  const base = join(folder, 'deploy/base');
  const image = await buildImage(folder);

  const unconfigured = await startPod(await render(test, base), 'shop', image);
  expect(await unconfigured.ended).toBe(1);
  for (const key of ['mp.jwt.verify.issuer', 'datasource.url', 'redis.url'])
    expect(unconfigured.output()).toContain(key);

  const issuer = await createTestIssuer();
  edit(join(base, 'service.properties'), 'mp.jwt.verify.issuer=', 'mp.jwt.verify.issuer=outranked-by-the-secret');
  appendFileSync(
    join(base, 'secret.env'),
    `MP_JWT_VERIFY_ISSUER=${issuer.issuer}\nMP_JWT_VERIFY_PUBLICKEY=${JSON.stringify(issuer.jwks)}\n`,
  );
  const postgres = await postgresFor(test);
  edit(join(base, 'secret.env'), 'DATASOURCE_URL=', `DATASOURCE_URL=${postgres.url}`);
  edit(join(base, 'secret.env'), 'REDIS_URL=', `REDIS_URL=${(await redisFor(test)).url}`);
  const volume = temporaryFolder();
  chmodSync(volume, 0o777);
  edit(join(base, 'service.properties'), 'storage-directory=', `storage-directory=${volume}`);
  const manifests = await render(test, base);
  const pod = await startPod(manifests, 'shop', image);
  await pod.ready();

  expect(await pod.passes('liveness')).toBe(true);
  expect(await textAt(pod.scrapeUrl())).toContain('# TYPE ClockResource_now_total counter');
  for (const path of ['/health', '/metrics', '/console']) expect((await fetch(pod.url + path)).status).toBe(404);
  const headers = { authorization: `Bearer ${await issuer.sign({ upn: 'tester', groups: ['user'] })}` };
  expect(await textAt(`${pod.url}/account`, { headers })).toBe('{"name":"tester"}');
  expect(await textAt(`${pod.url}/greetings/world`)).toContain('Hello from the cluster, world');
  await postgres.psql("insert into note values ('Buy tea')");
  expect(await textAt(`${pod.url}/notes`)).toContain('Buy tea');

  edit(join(base, 'service.properties'), 'Hello from the cluster', 'Moin');
  const changed = await render(test, base);
  expect(named(changed, 'Deployment', 'shop')).toEqual(named(manifests, 'Deployment', 'shop'));
  pod.update(changed);
  await expect.poll(() => textAt(`${pod.url}/greetings/world`)).toContain('Moin, world');
});

it('CRT-13 the smallest service passes its probes without health, and is not scraped', async (test) => {
  const folder = await writeService(scratch, 'small', 'none');
  const manifests = await render(test, join(folder, 'deploy/base'));

  const pod = await startPod(manifests, 'small', await buildImage(folder));
  await pod.ready();

  expect(await pod.passes('liveness')).toBe(true);
  expect(JSON.stringify(manifests)).not.toMatch(/httpGet|prometheus/);
  await expect.poll(() => textAt(`${pod.url}/greetings/world`)).toContain('Hello from the cluster');
});

/** Replaces two pods as a Deployment does: one more first, then one less. The proxy hears of each end late. */
async function rollUnderLoad(
  test: TestContext,
  name: string,
  balance: typeof startProxy,
  adjust?: (deployment: string) => void,
) {
  const folder = await writeService(scratch, name, 'health');
  adjust?.(join(folder, 'deploy/base/deployment.yaml'));
  // Each request takes a while, so that some are under way at every moment.
  edit(join(folder, 'src/greeting-resource.ts'), /greet: (.*?) => (.*),/, 'greet: $1 => sleep(20).then(() => $2),');
  edit(join(folder, 'src/greeting-resource.ts'), /^/, "import { setTimeout as sleep } from 'node:timers/promises';\n");
  const image = await buildImage(folder);
  const manifests = await render(test, join(folder, 'deploy/base'));
  const startReplica = async () => {
    const pod = await startPod(manifests, name, image);
    await pod.ready();
    return pod;
  };
  const urlsOf = (pods: Pod[]) => pods.map(({ url }) => url);

  const old = [await startReplica(), await startReplica()];
  let pods = old;
  const proxy = await balance(test, urlsOf(pods));
  const load = startLoad(proxy, '/greetings/world', '{"message":"Hello from the cluster, world"}');
  const sendMoreTo = async ({ url }: Pod) => {
    const attempts = () => load.servedBy(url) + load.lost.length;
    await expect.poll(attempts).toBeGreaterThan(attempts() + 20);
  };

  for (const leaving of old) {
    const arriving = await startReplica();
    pods = [...pods, arriving];
    await proxy.routeTo(urlsOf(pods));
    await sendMoreTo(arriving);

    leaving.terminate();
    await expect.poll(() => leaving.passes('readiness')).toBe(false);
    await sendMoreTo(leaving);
    pods = pods.filter((pod) => pod !== leaving);
    await proxy.routeTo(urlsOf(pods));
  }
  expect(await Promise.all(old.map(({ ended }) => ended))).toEqual([0, 0]);
  for (const pod of pods) await sendMoreTo(pod);
  await load.stop();
  return load.lost;
}

it('CRT-14 a rolling restart of two replicas behind nginx, under load, loses no request', {
  timeout: 300_000,
}, async (test) => {
  expect(await rollUnderLoad(test, 'rolling', startProxy)).toEqual([]);
});

it('CRT-14 RST-66 nor does it behind a TCP balancer, which leaves connections with a stopping pod', {
  timeout: 300_000,
}, async (test) => {
  expect(await rollUnderLoad(test, 'pinned', startTcpBalancer)).toEqual([]);
});

it('the restart behind nginx loses requests without the shutdown delay', { timeout: 300_000 }, async (test) => {
  const lost = await rollUnderLoad(test, 'abrupt', startProxy, (deployment) =>
    edit(deployment, 'value: 10s', 'value: 0s'),
  );

  expect(lost).toContainEqual(expect.stringMatching(/^502/));
});
