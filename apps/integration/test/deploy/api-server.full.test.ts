import { randomUUID } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from 'test-support/folders';
import { expect, it } from 'vitest';
import { edit, writeService } from '../support/create-service.js';
import { root } from '../support/repository.js';
import { type ApiServer, startApiServer } from './api-server.js';
import type { Manifest } from './manifests.js';

const scratch = scratchFolder();
const STRICT = ['--validate=strict', '--warnings-as-errors'];

/** Lets the OpenShift overlays be applied whole. It accepts any `spec`, so only `expectRouted` checks that. */
const ROUTE_STAND_IN = {
  apiVersion: 'apiextensions.k8s.io/v1',
  kind: 'CustomResourceDefinition',
  metadata: { name: 'routes.route.openshift.io' },
  spec: {
    group: 'route.openshift.io',
    scope: 'Namespaced',
    names: { kind: 'Route', plural: 'routes' },
    versions: [
      {
        name: 'v1',
        served: true,
        storage: true,
        schema: { openAPIV3Schema: { type: 'object', 'x-kubernetes-preserve-unknown-fields': true } },
      },
    ],
  },
};

/** A new namespace under the `restricted` level of pod security. */
async function restrictedNamespace({ kubectl, fileOf }: ApiServer) {
  const name = randomUUID();
  const labels = {
    'pod-security.kubernetes.io/enforce': 'restricted',
    'pod-security.kubernetes.io/warn': 'restricted',
  };
  const items = [
    { apiVersion: 'v1', kind: 'Namespace', metadata: { name, labels } },
    // A pod needs this account, and no controller is there to make it.
    { apiVersion: 'v1', kind: 'ServiceAccount', metadata: { name: 'default', namespace: name } },
  ];
  await kubectl('create', '-f', fileOf({ apiVersion: 'v1', kind: 'List', items }));
  const inside = (...args: string[]) => kubectl(`--namespace=${name}`, ...args);

  return {
    apply: (folder: string) => inside('apply', '-k', folder, ...STRICT),
    /** Pod security only warns of a Deployment, so this sends each one's template as a Pod. Returns their names. */
    async createPods() {
      const deployments: Manifest[] = JSON.parse(await inside('get', 'deployments', '-o=json')).items;
      const items = deployments.map(({ metadata: { name }, spec: { template } }) => ({
        apiVersion: 'v1',
        kind: 'Pod',
        metadata: { ...template.metadata, name },
        spec: template.spec,
      }));
      const file = fileOf({ apiVersion: 'v1', kind: 'List', items });
      return (await inside('create', '-f', file, '-o=name', ...STRICT)).match(/(?<=^pod\/).*/gm);
    },
  };
}

it("CRT-11 Kubernetes accepts every folder of the starter's and the demo's manifests, and their pods as restricted", {
  timeout: 300_000,
}, async (test) => {
  const server = await startApiServer(test);
  await server.kubectl('create', '-f', server.fileOf(ROUTE_STAND_IN));
  await server.kubectl('wait', '--for=condition=Established', 'crd/routes.route.openshift.io', '--timeout=60s');
  const expectAccepted = async (deploy: string, podsOf: (overlay: string) => string[]) => {
    expect(readdirSync(deploy)).toEqual(expect.arrayContaining(['base', 'openshift']));
    for (const overlay of readdirSync(deploy)) {
      const namespace = await restrictedNamespace(server);
      await namespace.apply(join(deploy, overlay));
      expect(await namespace.createPods(), join(deploy, overlay)).toEqual(podsOf(overlay));
    }
  };

  // Health and metrics change the Deployment. YAML reads `off` as a boolean, and 63 letters are the longest name.
  const services = { fullest: 'all', off: 'none', scraped: 'metrics', ['n'.repeat(63)]: 'health' };
  for (const [name, packages] of Object.entries(services)) {
    await expectAccepted(join(await writeService(scratch, name, packages), 'deploy'), () => [name]);
  }
  const demo = ['department', 'employee'];
  await expectAccepted(join(root, 'apps/demo/deploy'), (overlay) =>
    (demo.includes(overlay) ? [overlay] : demo).map((service) => `${service}-service`),
  );
});

it('the same steps refuse a misspelt field, a wrong value, a bad name and a privileged pod', async (test) => {
  const namespace = await restrictedNamespace(await startApiServer(test));
  const base = join(await writeService(scratch, 'typos', 'health'), 'deploy/base');
  const applyWith = (name: string, from: string, to: string) => {
    const file = join(base, name);
    const before = readFileSync(file);
    edit(file, from, to);
    return namespace.apply(base).finally(() => writeFileSync(file, before));
  };

  await expect(applyWith('deployment.yaml', 'periodSeconds', 'period')).rejects.toThrow(
    'unknown field "spec.template.spec.containers[0].startupProbe.period"',
  );
  await expect(applyWith('deployment.yaml', '"8080"', '8080')).rejects.toThrow('cannot unmarshal number');
  await expect(applyWith('deployment.yaml', '512Mi', '512MB')).rejects.toThrow('quantities must match');
  await expect(applyWith('service.yaml', 'name: typos', 'name: Bad_Name')).rejects.toThrow('Invalid value: "Bad_Name"');

  await expect(applyWith('deployment.yaml', 'allowPrivilegeEscalation: false', 'privileged: true')).rejects.toThrow(
    'would violate PodSecurity "restricted:latest": privileged',
  );
  await expect(namespace.createPods()).rejects.toThrow(
    'forbidden: violates PodSecurity "restricted:latest": privileged',
  );
});
