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

/** A check that is `DOWN` while the heap in use is more than `maxRatio` of V8's limit. Its default id is `heap`. */
export function heapUse(
  options: {
    /** A share of V8's heap limit, from 0 to 1. The default is 0.9. */
    maxRatio?: number;
  } = {},
): Check {
  requireKnownOptions(options, ['maxRatio'], badOption);
  const { maxRatio = 0.9 } = options;
  requireBetween(0, 1, maxRatio, 'maxRatio');
  return async function heap(): Promise<CheckResponse> {
    const { getHeapStatistics } = await import('node:v8');
    const { used_heap_size: usedBytes, heap_size_limit: limitBytes } = getHeapStatistics();
    return { status: usedBytes <= limitBytes * maxRatio, data: { usedBytes, limitBytes } };
  };
}

/**
 * A check that is `DOWN` if the event loop was blocked for more than `maxDelay` since the check last ran. Its default
 * id is `eventLoop`.
 */
export function eventLoopDelay(
  options: {
    /** In milliseconds, or text such as `'2s'`. The default is 1000. */
    maxDelay?: number | string;
  } = {},
): Check {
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

/** A check that is `DOWN` while the disk that holds `path` has less than `minFree` free. Its default id is `disk`. */
export function diskSpace(
  options: {
    /** A file or folder on the disk. The default is the working directory. */
    path?: string;
    /** In bytes, or text such as `'1GiB'`. The default is 100 MiB. */
    minFree?: number | string;
  } = {},
): Check {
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
 * A check that is `UP` if a GET request gets the expected status. It follows no redirect, and sends the URL's user and
 * password as Basic credentials. Its default id is `http`.
 */
export function httpUrl(
  address: string | URL,
  options: {
    /** The only status that counts as `UP`. By default any 2xx does. */
    status?: number;
  } = {},
): Check {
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

/** A check that is `UP` if the port accepts a connection. It sends nothing. Its default id is `tcp`. */
export function tcpPort(options: {
  /** A host name or an IP address. */
  host: string;
  /** From 1 to 65535. */
  port: number;
}): Check {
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
