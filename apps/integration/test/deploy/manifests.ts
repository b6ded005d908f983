import { parse } from '@tenon/core';
import { requireCondaProgram } from 'test-support/installed';
import { expect, type TestContext } from 'vitest';
import { parseAllDocuments } from 'yaml';
import { z } from 'zod';
import { succeed } from '../support/create-service.js';

export type Manifest = Record<string, any>;

/** What Kustomize makes of a folder. */
export async function render(test: TestContext, folder: string): Promise<Manifest[]> {
  const yaml = await succeed(folder, requireCondaProgram(test, 'kustomize', 'kustomize'), ['build']);
  // Kubernetes reads YAML 1.1, where `on` and `no` are booleans.
  return parseAllDocuments(yaml, { version: '1.1' }).map((document) => document.toJS());
}

export function named(manifests: Manifest[], kind: string, name: string) {
  const found = manifests.filter((manifest) => manifest.kind === kind && manifest.metadata.name === name);
  expect(found, `${kind} ${name}`).toHaveLength(1);
  return found[0]!;
}

export const envOf = (container: Manifest): Record<string, string> =>
  Object.fromEntries(container.env.map(({ name, value }: Manifest) => [name, value]));

/** No OpenShift server runs in the tests. These are the members that we use, checked against its Route CRD. */
const Route = z.strictObject({
  apiVersion: z.literal('route.openshift.io/v1'),
  kind: z.literal('Route'),
  metadata: z.strictObject({ name: z.string(), labels: z.record(z.string(), z.string()).optional() }),
  spec: z.strictObject({
    to: z.strictObject({ kind: z.literal('Service'), name: z.string() }),
    port: z.strictObject({ targetPort: z.string() }),
    tls: z.strictObject({
      termination: z.enum(['edge', 'reencrypt', 'passthrough']),
      insecureEdgeTerminationPolicy: z.enum(['Allow', 'None', 'Redirect']),
    }),
  }),
});

/** Checks what no schema can: that the objects of one service lead to each other, and that its times fit. */
export function expectCoherent(manifests: Manifest[], name: string) {
  const { spec } = named(manifests, 'Deployment', name);
  const { metadata, spec: pod } = spec.template;
  const [container] = pod.containers;
  const env = envOf(container);
  const portOf = (port: string) => `${container.ports.find(({ name }: Manifest) => name === port).containerPort}`;

  const labels = { 'app.kubernetes.io/name': name };
  const service = named(manifests, 'Service', name).spec;
  const budget = named(manifests, 'PodDisruptionBudget', name).spec;
  const spread = pod.topologySpreadConstraints[0].labelSelector;
  for (const selector of [spec.selector, budget.selector, spread]) expect(selector).toEqual({ matchLabels: labels });
  expect([metadata.labels, service.selector]).toEqual([labels, labels]);

  const autoscaler = named(manifests, 'HorizontalPodAutoscaler', name).spec;
  expect(autoscaler.scaleTargetRef).toEqual({ apiVersion: 'apps/v1', kind: 'Deployment', name });
  expect(autoscaler.minReplicas).toBeGreaterThan(budget.maxUnavailable);
  for (const amounts of ['requests', 'limits'])
    expect(Object.keys(container.resources[amounts])).toEqual(['cpu', 'memory']);

  expect(service.ports.map(({ targetPort }: Manifest) => portOf(targetPort))).toEqual([env.SERVER_PORT]);
  for (const probe of [container.startupProbe, container.readinessProbe, container.livenessProbe]) {
    expect(portOf((probe.httpGet ?? probe.tcpSocket).port)).toBe(env.MANAGEMENT_PORT);
  }
  for (const { configMap, secret } of pod.volumes) {
    if (configMap) expect(named(manifests, 'ConfigMap', configMap.name).metadata.name).toBe(name);
    if (secret) named(manifests, 'Secret', secret.secretName);
  }

  const delay = parse.duration(env.SERVER_SHUTDOWN_DELAY!) / 1000;
  const { periodSeconds, failureThreshold } = container.readinessProbe;
  expect(delay).toBeGreaterThan(periodSeconds * failureThreshold);
  expect(delay + parse.duration(env.SERVER_SHUTDOWN_TIMEOUT!) / 1000).toBeLessThan(pod.terminationGracePeriodSeconds);
  expect(pod.securityContext.runAsNonRoot).toBe(true);
  expect(JSON.stringify(pod)).not.toContain('runAsUser');
}

export function expectRouted(manifests: Manifest[], name: string) {
  const { to, port } = Route.parse(named(manifests, 'Route', name)).spec;
  expect(to.name).toBe(name);
  expect(named(manifests, 'Service', name).spec.ports[0].name).toBe(port.targetPort);
}
