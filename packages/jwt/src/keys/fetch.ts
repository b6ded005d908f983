import { TenonError } from '@tenon/core';
import { ByteCollector } from '@tenon/core/support';
import { withoutHoldingProcess } from './process-hold.js';
import { decodeText } from './text.js';

const TIMEOUT_MS = 5000;
const MAX_BYTES = 2 ** 20;

/** It does not keep the process alive, so whoever waits for it must. */
export function fetchText(url: URL): Promise<string> {
  return withoutHoldingProcess(() => download(url));
}

async function download(url: URL): Promise<string> {
  const response = await fetch(url, { redirect: 'manual', signal: AbortSignal.timeout(TIMEOUT_MS) });
  if (response.status !== 200) {
    await response.body?.cancel();
    throw new TenonError(
      'TENON_JWT_KEYS_UNAVAILABLE',
      `${url.pathname} was answered with ${response.status}, not 200.`,
    );
  }
  const chunks = new ByteCollector();
  let size = 0;
  for await (const chunk of response.body ?? []) {
    size += chunk.length;
    if (size > MAX_BYTES) throw new TenonError('TENON_JWT_KEYS_UNAVAILABLE', 'The key server sent more than 1 MiB.');
    chunks.add(chunk);
  }
  return decodeText(chunks.take());
}
