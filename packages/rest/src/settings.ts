import type { Problems, Settings } from '@tenon/core';
import { CORS } from './settings/cors.js';
import { LISTENING, type ListenOptions, type ListenSettings } from './settings/listening.js';
import { REQUESTS, type RequestOptions, type RequestSettings } from './settings/requests.js';

export type ServerSettings = RequestSettings & ListenSettings;

/** A key outranks its option. A bad value goes to `problems`, and the default stands in for it meanwhile. */
export function resolveSettings(
  options: RequestOptions & ListenOptions,
  problems: Problems,
  settings?: Settings,
): ServerSettings {
  const cors = CORS.read({ settings, options: options.cors, problems, optionName: (name) => `cors.${name}` });
  if (cors.credentials && cors.origins.includes('*')) {
    const message = 'Credentials cannot be allowed for every origin. List the origins, or turn credentials off.';
    problems.add({ code: 'TENON_BAD_SETTING', where: settings ? 'server.cors.origins' : 'cors.origins', message });
  }
  const { maxConnections = Infinity, ...listening } = LISTENING.read({ settings, options, problems });
  const { maxConcurrentRequests = Infinity, ...requests } = REQUESTS.read({ settings, options, problems });
  const limits = { maxConnections, maxConcurrentRequests };
  return { ...listening, ...requests, ...limits, cors: cors.origins.length > 0 ? cors : undefined };
}
