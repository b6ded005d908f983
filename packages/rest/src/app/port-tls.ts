import type { Logger, Problems, Settings } from '@tenon/core';
import { loadTls } from '../server/tls/load.js';
import type { Tls } from '../server/tls/secure-server.js';
import { MANAGEMENT_TLS, resolveTls, type TlsOptions, type TlsSettings } from '../server/tls/settings.js';

/** The TLS of an app's two ports. */
export interface PortTls {
  readonly tlsSettings: TlsSettings | undefined;
  readonly tls: Tls | undefined;
  readonly managementTls: Tls | undefined;
}

interface Ports {
  readonly listen: boolean;
  readonly managementPort: number | undefined;
  readonly logger: Logger;
}

/** Reads the files only for a port that opens. What is wrong goes to `problems`. */
export async function planTls(
  options: TlsOptions | undefined,
  { listen, managementPort, logger }: Ports,
  settings: Settings,
  problems: Problems,
): Promise<PortTls> {
  const tlsSettings = resolveTls(options, problems, logger, settings);
  const { enabled } = MANAGEMENT_TLS.read({ settings, problems });
  if (enabled && (!tlsSettings || managementPort === undefined)) {
    const message = `It needs "${tlsSettings ? 'management.port' : 'server.tls.certificate'}". Set that, or remove this.`;
    problems.add({ code: 'TENON_REST_BAD_TLS', where: 'management.tls.enabled', message });
  }
  const forProbes =
    enabled && tlsSettings ? { ...tlsSettings, clientAuth: 'none' as const, trustStore: [] } : undefined;
  return {
    tlsSettings,
    tls: listen ? await loadTls(tlsSettings, logger, problems) : undefined,
    managementTls: await loadTls(forProbes, logger, problems),
  };
}
