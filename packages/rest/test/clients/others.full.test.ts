import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { openPage } from 'test-support/browser';
import { temporaryFolder } from 'test-support/folders';
import { requireProgram } from 'test-support/installed';
import { startProgram } from 'test-support/programs';
import { expect, it, type TestContext } from 'vitest';
import { DIGEST, LARGE, NAMED, start, TEXT } from './service.js';

function curlIn(test: TestContext, cwd: string) {
  const path = requireProgram(test, 'curl', 'curl');
  return async (...args: string[]) => {
    const program = startProgram(path, ['--disable', '--silent', '--noproxy', '*', ...args], { cwd });
    const code = await program.ended;
    return code === 0 ? program.output() : `exit ${code}`;
  };
}

it('serves curl: forms, multipart, Expect, chunked and compressed bodies', async (test) => {
  const folder = temporaryFolder();
  const curl = curlIn(test, folder);
  const { url } = await start();
  writeFileSync(join(folder, 'notes é.csv'), 'a,b\r\n');
  writeFileSync(join(folder, 'large'), LARGE);
  writeFileSync(join(folder, 'large.gz'), gzipSync(LARGE));
  writeFileSync(join(folder, 'huge'), Buffer.alloc(3_000_001));

  expect(await curl('--data-urlencode', 'name=é & x', '-d', 'count=2', '-d', 'tags=a&tags=b', `${url}/named`)).toBe(
    NAMED,
  );
  const json = ['-H', 'Content-Type: application/json', '-d', NAMED, `${url}/named`];
  expect(await curl('-H', 'Transfer-Encoding: chunked', ...json)).toBe(NAMED);
  expect(await curl('--http1.0', ...json)).toBe(NAMED);
  const uploaded = await curl(
    '-F',
    'name=é',
    '-F',
    'count=2',
    '-F',
    'file=@notes é.csv;type=text/csv',
    `${url}/upload`,
  );
  expect(JSON.parse(uploaded)).toEqual({ name: 'é', count: 2, tags: [], file: ['notes é.csv', 'text/csv', 'a,b\r\n'] });

  const expecting = [
    '-H',
    'Expect: 100-continue',
    '--expect100-timeout',
    '100',
    '--include',
    '-w',
    ' sent %{size_upload}',
  ];
  expect(await curl(...expecting, '-T', 'large', `${url}/digest`)).toMatch(
    new RegExp(`^HTTP/1.1 100 .*HTTP/1.1 200 .*${DIGEST} sent 2000000$`, 's'),
  );
  expect(await curl(...expecting, '-T', 'huge', `${url}/digest`)).toMatch(/^HTTP\/1.1 413 .* sent 0$/s);
  expect(await curl('-H', 'Transfer-Encoding: chunked', '-T', 'large', `${url}/digest`)).toBe(DIGEST);
  expect(await curl('-H', 'Content-Encoding: gzip', '-T', 'large.gz', `${url}/digest`)).toBe(DIGEST);

  expect(await curl('--compressed', '--location', `${url}/moved`)).toBe(TEXT);
  expect(await curl(`${url}/broken`)).toMatch(/^exit (18|56)$/);
});

const JAVA = String.raw`
import java.io.*;
import java.net.URI;
import java.net.http.*;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.charset.StandardCharsets;
import java.nio.file.*;

public class Caller {
  static final PrintStream out = new PrintStream(System.out, true, StandardCharsets.UTF_8);
  static final HttpClient client = HttpClient.newBuilder()
    .proxy(HttpClient.Builder.NO_PROXY).followRedirects(HttpClient.Redirect.NORMAL).build();
  static String url;

  static HttpRequest.Builder to(String path) { return HttpRequest.newBuilder(URI.create(url + path)); }

  static void show(HttpRequest.Builder request) throws Exception {
    var response = client.send(request.build(), BodyHandlers.ofString());
    out.println(response.statusCode() + " " + response.body().replace("\n", "|"));
  }

  public static void main(String[] args) throws Exception {
    url = args[0];
    var json = "{\"name\":\"\u00e9 & x\",\"count\":2,\"tags\":[\"a\",\"b\"]}";
    var large = Files.readAllBytes(Path.of("large"));
    show(to("/named").header("Content-Type", "application/json").POST(BodyPublishers.ofString(json)));
    show(to("/named").header("Content-Type", "application/json; charset=UTF-16").POST(BodyPublishers.ofString(json, StandardCharsets.UTF_16)));
    show(to("/digest").expectContinue(true).PUT(BodyPublishers.ofByteArray(large)));
    show(to("/digest").PUT(BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(large))));
    show(to("/moved"));
    show(to("/text").header("If-None-Match", "\"1\""));
    show(to("/text").method("HEAD", BodyPublishers.noBody()));
    show(to("/events"));
    show(to("/taken").PUT(BodyPublishers.noBody()));
    try { show(to("/broken")); } catch (IOException cut) { out.println("cut"); }
  }
}`;

it("serves Java's HttpClient, which first asks to upgrade to HTTP/2", async (test) => {
  const java = requireProgram(test, 'java', 'default-jdk-headless');
  const cwd = temporaryFolder();
  const { url } = await start();
  writeFileSync(join(cwd, 'Caller.java'), JAVA);
  writeFileSync(join(cwd, 'large'), LARGE);
  const program = startProgram(java, ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', 'Caller.java', url], { cwd });
  expect(await program.ended, program.output()).toBe(0);
  expect(program.output().trimEnd().split('\n').slice(-10)).toEqual([
    `200 ${NAMED}`,
    `200 ${NAMED}`,
    `200 ${DIGEST}`,
    `200 ${DIGEST}`,
    `200 ${TEXT}`,
    '304 ',
    '200 ',
    '200 : hello|id: é1|retry: 1|data: two|data: lines||',
    '409 {"type":"about:blank","title":"Conflict","detail":"Taken.","instance":"/taken","status":409}',
    'cut',
  ]);
});

it('serves Chromium: EventSource, CORS and a form with a file', async (test) => {
  const page = await openPage(test);
  const home = await start();
  const friend = await start({ cors: { origins: [home.url], credentials: true, exposedHeaders: ['x-owner'] } });
  const stranger = await start({ cors: { origins: ['https://other.example'] } });
  await page.goto(home.url);

  const received = await page.evaluate(`new Promise((resolve) => {
    const seen = [];
    const source = new EventSource('${friend.url}/events', { withCredentials: true });
    for (const name of ['message', 'resumed']) source.addEventListener(name, (event) => seen.push([name, event.lastEventId, event.data]));
    source.onerror = () => source.readyState === EventSource.CLOSED && resolve(seen);
  })`);
  expect(received).toEqual([
    ['message', 'é1', 'two\nlines'],
    ['resumed', '2', '{"after":"é1"}'],
  ]);

  await page.evaluate(
    `new Promise((resolve) => { window.news = new EventSource('/news'); news.onopen = () => resolve(); })`,
  );
  await page.evaluate(
    'void (window.heard = new Promise((resolve) => { news.onmessage = ({ data }) => resolve(data); }))',
  );
  home.news.send('live');
  expect(await page.evaluate('heard.finally(() => news.close())')).toBe('live');
  await expect.poll(() => home.news.size).toBe(0);

  const put = (url: string) =>
    page.evaluate(`fetch('${url}/taken', { method: 'PUT', credentials: 'include', headers: { 'x-custom': '1' } })
      .then((response) => [response.status, response.headers.get('x-owner')], (error) => error.name)`);
  expect([await put(friend.url), await put(stranger.url)]).toEqual([[409, 'b'], 'TypeError']);
  expect(await page.evaluate(`fetch('${stranger.url}/text').then(() => 'read', (error) => error.name)`)).toBe(
    'TypeError',
  );

  for (const files of [[], [{ name: 'a "é".txt', mimeType: 'text/plain', buffer: Buffer.from('hi') }]]) {
    await page.goto(home.url);
    await page.setInputFiles('[name=file]', files);
    const [response] = await Promise.all([page.waitForResponse('**/upload'), page.click('button')]);
    expect(await response.json()).toEqual({
      name: 'é',
      count: 2,
      tags: [],
      file: files[0] && ['a "é".txt', 'text/plain', 'hi'],
    });
    await page.waitForURL('**/upload');
  }
});
