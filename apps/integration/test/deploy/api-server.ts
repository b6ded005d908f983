import { generateKeyPairSync, randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from 'test-support/folders';
import { requireCondaProgram, requireProgram } from 'test-support/installed';
import { freePortPair } from 'test-support/ports';
import { startProgram } from 'test-support/programs';
import { expect, type TestContext } from 'vitest';
import { run } from '../support/user-commands.js';

const HOST = '127.0.0.1';

async function startEtcd(test: TestContext, folder: string) {
  const port = await freePortPair();
  const [url, peer] = [port, port + 1].map((each) => `http://${HOST}:${each}`);
  const etcd = startProgram(requireProgram(test, 'etcd', 'etcd-server'), [
    ...['--name=t', `--data-dir=${join(folder, 'etcd')}`],
    ...[`--listen-client-urls=${url}`, `--advertise-client-urls=${url}`],
    ...[`--listen-peer-urls=${peer}`, `--initial-advertise-peer-urls=${peer}`, `--initial-cluster=t=${peer}`],
  ]);
  await expect.poll(etcd.output).toContain('ready to serve client requests');
  return url;
}

/** A Kubernetes API server on loopback that lasts as long as the running test. It has no nodes and no controllers. */
export async function startApiServer(test: TestContext) {
  const server = requireCondaProgram(test, 'kube-apiserver', 'kubernetes-server');
  const client = requireCondaProgram(test, 'kubectl', 'kubernetes-client');
  const [folder, port, token] = [temporaryFolder(), await freePortPair(), randomUUID()];
  const url = `https://${HOST}:${port}`;
  const write = (name: string, text: string | Buffer) => {
    writeFileSync(join(folder, name), text);
    return join(folder, name);
  };

  const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  const key = write('accounts.key', privateKey.export({ type: 'pkcs1', format: 'pem' }));
  const { output } = startProgram(server, [
    `--etcd-servers=${await startEtcd(test, folder)}`,
    ...[`--bind-address=${HOST}`, `--advertise-address=${HOST}`, `--secure-port=${port}`, `--cert-dir=${folder}`],
    ...['--endpoint-reconciler-type=none', '--service-cluster-ip-range=10.96.0.0/24', '--authorization-mode=RBAC'],
    `--token-auth-file=${write('tokens.csv', `${token},admin,1,system:masters\n`)}`,
    ...[`--service-account-key-file=${key}`, `--service-account-signing-key-file=${key}`],
    `--service-account-issuer=${url}`,
    // As in a real cluster. Otherwise the server would refuse a privileged pod before pod security sees it.
    '--allow-privileged',
  ]);

  const kubeconfig = write(
    'kubeconfig',
    JSON.stringify({
      apiVersion: 'v1',
      kind: 'Config',
      clusters: [{ name: 't', cluster: { server: url, 'certificate-authority': join(folder, 'apiserver.crt') } }],
      users: [{ name: 't', user: { token } }],
      contexts: [{ name: 't', context: { cluster: 't', user: 't' } }],
      'current-context': 't',
    }),
  );
  // With this file and none of the user's environment, kubectl knows of no other cluster.
  const kubectl = (...args: string[]) => run(client, [`--kubeconfig=${kubeconfig}`, ...args], folder, { HOME: folder });
  await expect.poll(() => kubectl('get', '--raw=/readyz').catch(output), { interval: 500 }).toBe('ok');

  return { kubectl, fileOf: (object: object) => write(`${randomUUID()}.json`, JSON.stringify(object)) };
}

export type ApiServer = Awaited<ReturnType<typeof startApiServer>>;
