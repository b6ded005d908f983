import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  chmodSync,
  cpSync,
  existsSync,
  linkSync,
  mkdirSync,
  mkdtempSync,
  renameSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { connect } from 'node:net';
import { basename, join, resolve } from 'node:path';
import { temporaryFolder } from 'test-support/folders';
import { freePortPair } from 'test-support/ports';
import { expect, onTestFinished } from 'vitest';
import { succeed } from '../support/create-service.js';
import { envOf, type Manifest, named } from './manifests.js';

/** The last stage of a Dockerfile. `built` gives the place on this machine of a path in the build stage. */
export function imageOf(dockerfile: string, built: (path: string) => string) {
  const lines = dockerfile.slice(dockerfile.lastIndexOf('\nFROM ')).split('\n');
  const all = (name: string) =>
    lines.filter((line) => line.startsWith(`${name} `)).map((line) => line.slice(name.length + 1));
  const env = Object.fromEntries(all('ENV').flatMap((line) => line.split(' ').map((pair) => pair.split('='))));
  expect(all('USER').join()).toMatch(/^[1-9]\d*$/);
  return {
    env: env as Record<string, string>,
    workdir: all('WORKDIR')[0]!,
    command: JSON.parse(all('CMD')[0]!) as string[],
    copies: all('COPY')
      .map((line) => line.split(' ').slice(1))
      .map(([from, to]) => ({ from: built(from!), to: to! })),
  };
}

export type Image = ReturnType<typeof imageOf>;
export type Pod = Awaited<ReturnType<typeof startPod>>;

/** Fills a volume as the kubelet does: each key is a link into `..data`, and that link is swapped in one step. */
function project(mount: string, data: Record<string, string | Buffer>) {
  const version = mkdtempSync(join(mount, '..version'));
  chmodSync(version, 0o755);
  for (const [key, value] of Object.entries(data)) writeFileSync(join(version, key), value);
  symlinkSync(basename(version), join(mount, '..data_tmp'));
  renameSync(join(mount, '..data_tmp'), join(mount, '..data'));
  for (const key of Object.keys(data))
    if (!existsSync(join(mount, key))) symlinkSync(`..data/${key}`, join(mount, key));
}

/** This Node may lie in a home folder that the pod's user cannot enter. */
function nodeIn(folder: string) {
  const path = join(folder, 'node');
  try {
    linkSync(process.execPath, path);
  } catch {
    cpSync(process.execPath, path);
  }
  return path;
}

function dataOf(manifests: Manifest[], { configMap, secret }: Manifest) {
  if (configMap) return named(manifests, 'ConfigMap', configMap.name).data;
  const encoded = Object.entries<string>(named(manifests, 'Secret', secret.secretName).data);
  return Object.fromEntries(encoded.map(([key, value]) => [key, Buffer.from(value, 'base64')]));
}

/**
 * Runs a Deployment's container as a process, with its environment and its mounts and nothing else. Three things
 * differ from a cluster: paths lie below a temporary folder, ports are free ones, and the host is loopback.
 */
export async function startPod(manifests: Manifest[], name: string, image: Image) {
  const { metadata, spec } = named(manifests, 'Deployment', name).spec.template;
  const [container] = spec.containers;
  const root = temporaryFolder();
  for (const { from, to } of image.copies) cpSync(from, join(root, resolve(image.workdir, to)), { recursive: true });

  const mounts = container.volumeMounts.map(({ name, mountPath }: Manifest) => ({
    ...spec.volumes.find((volume: Manifest) => volume.name === name),
    path: join(root, mountPath),
  }));
  for (const mount of mounts) {
    mkdirSync(mount.path, { recursive: true });
    if (mount.emptyDir) chmodSync(mount.path, 0o777);
    else project(mount.path, dataOf(manifests, mount));
  }
  await succeed(root, 'chmod', ['-R', 'a+rX', '.']);

  const firstPort = await freePortPair();
  const portOf = (port: string) =>
    firstPort + container.ports.findIndex((named: Manifest) => [named.name, `${named.containerPort}`].includes(port));
  const urlOf = (port: string, path = '') => `http://127.0.0.1:${portOf(port)}${path}`;
  const env = { ...image.env, ...envOf(container) };
  expect(env.SERVER_HOST).toBe('0.0.0.0');
  env.SERVER_HOST = '127.0.0.1';
  for (const [key, value] of Object.entries(env)) {
    if (value.startsWith('/')) env[key] = join(root, value);
    if (key.endsWith('_PORT')) env[key] = `${portOf(value)}`;
  }

  const [program, ...args] = image.command;
  expect(program).toBe('node');
  // As on OpenShift: an id with no entry in /etc/passwd, which may write nowhere but in the volumes. Only root can do that.
  const user = process.getuid?.() === 0 ? { uid: 1_000_680_000, gid: 0 } : {};
  const child = spawn(nodeIn(root), args, { cwd: join(root, container.workingDir ?? image.workdir), env, ...user });
  const ended = once(child, 'close').then(([code]) => code as number | null);
  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (chunk) => {
      output += chunk;
    });
  }
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await ended;
  });

  async function passes(probe: 'startup' | 'readiness' | 'liveness') {
    const { httpGet, tcpSocket } = container[`${probe}Probe`];
    try {
      if (httpGet) return (await fetch(urlOf(httpGet.port, httpGet.path))).ok;
      const socket = connect(portOf(tcpSocket.port), '127.0.0.1');
      await once(socket, 'connect');
      socket.destroy();
      return true;
    } catch {
      return false;
    }
  }

  return {
    url: urlOf('http'),
    ended,
    output: () => output,
    passes,
    terminate: () => child.kill('SIGTERM'),
    scrapeUrl: () => urlOf(metadata.annotations['prometheus.io/port'], metadata.annotations['prometheus.io/path']),
    /** Brings the ConfigMap's volume up to date with newly rendered manifests. */
    update(next: Manifest[]) {
      for (const mount of mounts) if (mount.configMap) project(mount.path, dataOf(next, mount));
    },
    async ready() {
      await expect.poll(async () => child.exitCode !== null || (await passes('startup'))).toBe(true);
      expect(child.exitCode, output).toBeNull();
      await expect.poll(() => passes('readiness')).toBe(true);
    },
  };
}
