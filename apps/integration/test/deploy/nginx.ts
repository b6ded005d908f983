import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from 'test-support/folders';
import { requireProgram } from 'test-support/installed';
import { freePortPair } from 'test-support/ports';
import { startProgram } from 'test-support/programs';
import { expect, onTestFinished, type TestContext } from 'vitest';
import { textAt } from '../support/create-service.js';
import type { Balancer } from './load.js';

/** nginx in front of some URLs. It keeps connections to them alive, and retries nothing, so that no loss is hidden. */
export async function startProxy(test: TestContext, upstreams: string[]): Promise<Balancer> {
  const nginx = requireProgram(test, 'nginx', 'nginx');
  const folder = temporaryFolder();
  const port = await freePortPair();
  const url = `http://127.0.0.1:${port}`;
  const configure = (urls: string[]) =>
    writeFileSync(
      join(folder, 'nginx.conf'),
      `daemon off; pid nginx.pid; error_log error.log notice; events {}
      http {
        access_log off;
        ${['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((kind) => `${kind}_temp_path ${kind};`).join(' ')}
        upstream pods { ${urls.map((url) => `server ${new URL(url).host} max_fails=0;`).join(' ')} keepalive 8; }
        server {
          listen 127.0.0.1:${port};
          location = /upstreams { return 200 "${urls}"; }
          location / {
            proxy_pass http://pods; proxy_http_version 1.1; proxy_set_header Connection ""; proxy_next_upstream off;
            add_header Pod $upstream_addr always;
          }
        }
      }`,
    );

  configure(upstreams);
  const master = startProgram(nginx, ['-p', folder, '-c', 'nginx.conf', '-e', 'error.log']);
  // Only a master that is asked to stop takes its workers with it.
  onTestFinished(() => master.kill('SIGTERM'));
  await expect.poll(async () => master.output() || textAt(`${url}/upstreams`)).toBe(`${upstreams}`);

  const retiredWorkers = () => readFileSync(join(folder, 'error.log'), 'utf8').split('exited with code').length;
  return {
    url,
    // A reload of nginx closes its idle connections to clients.
    keepsConnections: false,
    podOf: ({ headers }) => `http://${headers.pod}`,
    async routeTo(urls) {
      const before = retiredWorkers();
      configure(urls);
      master.child.kill('SIGHUP');
      await expect.poll(retiredWorkers).toBeGreaterThan(before);
    },
  };
}
