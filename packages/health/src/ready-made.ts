import { once } from 'node:events';
import { statfs } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import { connect } from 'node:net';
import { unescape as percentDecode } from 'node:querystring';
import { detached } from '@tenon/core';
import { bytesOf, requireKnownOptions } from '@tenon/core/support';
import { badOption, isName, refuseOption, requireBetween, requireTime } from './errors.js';
import type { Check, CheckResponse } from './result.js';

const SAMPLE_MS = 20;

/** `DOWN` while the heap in use is more than `maxRatio` (default 0.9) of the most that V8 may have. */
export function heapUse(options: { maxRatio?: number } = {}): Check {
  requireKnownOptions(options, ['maxRatio'], badOption);
  const { maxRatio = 0.9 } = options;
  requireBetween(0, 1, maxRatio, 'maxRatio');
  return async function heap(): Promise<CheckResponse> {
    const { getHeapStatistics } = await import('node:v8');
    const { used_heap_size: usedBytes, heap_size_limit: limitBytes } = getHeapStatistics();
    return { status: usedBytes <= limitBytes * maxRatio, data: { usedBytes, limitBytes } };
  };
}

/** `DOWN` if the event loop stood still for more than `maxDelay` ms (default 1000) since the check last ran. */
export function eventLoopDelay(options: { maxDelay?: number | string } = {}): Check {
  requireKnownOptions(options, ['maxDelay'], badOption);
  const maxMs = requireTime(options.maxDelay ?? 1000, 'maxDelay');
  // Node's monitorEventLoopDelay misses a stall that begins right after its reset, so right after a report.
  let sampledAt: number | undefined;
  let longestGap = 0;
  function sample(): void {
    const now = performance.now();
    longestGap = Math.max(longestGap, now - (sampledAt ?? now));
    sampledAt = now;
  }
  return function eventLoop(): CheckResponse {
    // Started by the first run, so that loading the application does not count.
    if (sampledAt === undefined) detached(() => setInterval(sample, SAMPLE_MS).unref());
    sample();
    const delayMs = Math.max(0, Math.round(longestGap) - SAMPLE_MS);
    longestGap = 0;
    return { status: delayMs <= maxMs, data: { delayMs } };
  };
}

/** `DOWN` while the disk of `path` (default: the working directory) has less than `minFree` bytes (default 100 MiB). */
export function diskSpace(options: { path?: string; minFree?: number | string } = {}): Check {
  requireKnownOptions(options, ['path', 'minFree'], badOption);
  const { path = '.' } = options;
  if (!isName(path)) refuseOption('"path" must name a file or folder.');
  const minFree = bytesOf(options.minFree ?? '100MiB');
  if (!(Number.isFinite(minFree) && minFree >= 0)) refuseOption(`"minFree" must be bytes, or a size such as '1GiB'.`);
  return async function disk(): Promise<CheckResponse> {
    const { bavail, blocks, bsize } = await statfs(path);
    return { status: bavail * bsize >= minFree, data: { freeBytes: bavail * bsize, totalBytes: blocks * bsize } };
  };
}

/**
 * `UP` if a GET is answered with `status`, or by default with any 2xx. It follows no redirect, and sends the URL's
 * user and password as Basic credentials.
 */
export function httpUrl(address: string | URL, options: { status?: number } = {}): Check {
  requireKnownOptions(options, ['status'], badOption);
  const { status } = options;
  if (status !== undefined) requireBetween(200, 599, status, 'status');
  const url = URL.parse(String(address));
  if (url?.protocol !== 'http:' && url?.protocol !== 'https:') refuseOption('The URL must be an http: or https: one.');
  const credentials = Buffer.from(percentDecode(`${url.username}:${url.password}`)).toString('base64');
  const headers = {
    accept: '*/*',
    'user-agent': 'node',
    ...((url.username || url.password) && { authorization: `Basic ${credentials}` }),
  };
  url.username = '';
  url.password = '';
  return async function http({ signal }): Promise<CheckResponse> {
    // Not fetch, which refuses ports such as 6000 and 10080, as a browser must.
    const { get } = await (url.protocol === 'https:' ? import('node:https') : import('node:http'));
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      get(url, { headers, signal }, resolve).on('error', reject);
    });
    const { statusCode = 0 } = response.destroy();
    return { status: status ? statusCode === status : statusCode >= 200 && statusCode < 300, data: { statusCode } };
  };
}

/** `UP` if the port takes a connection. Nothing is sent. */
export function tcpPort(options: { host: string; port: number }): Check {
  requireKnownOptions(options, ['host', 'port'], badOption);
  const { host, port } = options;
  if (!isName(host)) refuseOption('"host" must be a name or an address.');
  if (!Number.isInteger(port) || port < 1 || port > 65_535)
    refuseOption('"port" must be a whole number from 1 to 65535.');
  return async function tcp({ signal }): Promise<boolean> {
    const socket = connect({ host, port });
    try {
      await once(socket, 'connect', { signal });
      return true;
    } finally {
      socket.destroy();
    }
  };
}
