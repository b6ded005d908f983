import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from 'test-support/folders';
import { requireProgram } from 'test-support/installed';
import { startProgram } from 'test-support/programs';
import { expect, it, type TestContext } from 'vitest';
import { fakeLogger, one, served } from '../support.js';

function programIn(test: TestContext, name: string, cwd: string, ...always: string[]) {
  const path = requireProgram(test, name, name);
  return async (line: string) => {
    const program = startProgram(path, [...always, ...line.split(' ')], { cwd });
    return (await program.ended) === 0 ? program.output() : 'failed';
  };
}
const curlIn = (test: TestContext, cwd: string) =>
  programIn(test, 'curl', cwd, '--disable', '--silent', '--noproxy', '*');

it('RST-85 RST-87 RST-88 serves curl with RSA certificates from openssl', async (test) => {
  const folder = temporaryFolder();
  const [curl, openssl] = [curlIn(test, folder), programIn(test, 'openssl', folder)];
  const issue = (name: string, more: string) =>
    openssl(`req -x509 -newkey rsa:2048 -subj /CN=${name} -keyout ${name}.key -out ${name}.crt ${more}`);
  const issueServer = (ca: string) =>
    issue('server', `-CA ${ca}.crt -CAkey ${ca}.key -passout pass:sesame -addext subjectAltName=IP:127.0.0.1`);
  for (const name of ['ca', 'other']) await issue(name, '-nodes');
  await issue('alice', '-nodes -CA ca.crt -CAkey ca.key');
  await issueServer('ca');
  const [certificate, key, trustStore] = ['server.crt', 'server.key', 'ca.crt'].map((name) => join(folder, name));
  const { url } = await served({
    resources: [one({}, ({ clientCertificate }) => clientCertificate.subject)],
    logger: fakeLogger(),
    tls: { certificate, key, keyPassword: 'sesame', trustStore, reloadPeriod: 50 },
  });

  const alice = `--cert alice.crt --key alice.key ${url}`;
  expect(await curl(`--cacert ca.crt --http2 ${alice} ${url}`)).toBe('CN=aliceCN=alice');
  expect(await curl(`--cacert ca.crt --tls-max 1.2 ${alice}`)).toBe('CN=alice');
  expect(await curl(`--cacert ca.crt ${url}`)).toBe('failed');
  expect(await curl(`--cacert ca.crt --cert other.crt --key other.key ${url}`)).toBe('failed');
  await issueServer('other');
  await expect.poll(() => curl(`--cacert other.crt ${alice}`)).toBe('CN=alice');
});

it('RST-91 RST-93 serves curl when it offers h2c beside a handler of upgrades, or sends an absolute target', async (test) => {
  const folder = temporaryFolder();
  const curl = curlIn(test, folder);
  writeFileSync(join(folder, 'large'), 'x'.repeat(500_000));
  const { url } = await served({
    resources: [one({ method: 'POST' }, ({ body }) => `${body.length};`), one({}, ({ baseUrl }) => baseUrl)],
    upgrades: [{ protocol: 'websocket', handle: ({ socket }) => socket.destroy() }],
  });
  expect(await curl(`--http2 -H content-type:text/plain --data-binary @large ${url} ${url}`)).toBe('500000;500000;');
  expect(await curl(`--http2 ${url}`)).toBe(`${url}/`);
  expect(await curl(`--request-target http://shop.example/ ${url}`)).toBe('http://shop.example/');
});
