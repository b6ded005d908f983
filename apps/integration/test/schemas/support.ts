import { contract } from '@tenon/core';
import { implement, serve } from '@tenon/rest';
import { onTestFinished } from 'vitest';

export function recordingLogger() {
  const warnings: { message: string; [field: string]: any }[] = [];
  const warn = (fields: any, message?: string) => void warnings.push({ ...fields, message });
  return { warnings, logger: { debug() {}, info() {}, warn, error() {} } };
}

/** Serves one endpoint at `/`, and below. */
export async function serving(definition: object, handler: (input: any) => unknown, options: object = {}) {
  const api: any = contract('api', '/', { call: { method: 'GET', ...definition } });
  const { warnings, logger } = recordingLogger();
  const resources = [implement(api, { call: handler } as any)];
  const server = await serve({ port: 0, host: '127.0.0.1', logger, resources, ...options });
  onTestFinished(() => server.close());
  async function ask(target = '', init?: RequestInit): Promise<[number, any]> {
    const response = await fetch(`${server.url}/${target}`, init);
    const text = await response.text();
    return [response.status, /json/.test(response.headers.get('content-type') ?? '') ? JSON.parse(text) : text];
  }
  return { api, url: server.url, ask, warnings };
}

/** The status and the body that a result gives. */
export async function sent(definition: object, result: unknown, options: object = {}) {
  return (await serving(definition, () => result, options)).ask();
}
