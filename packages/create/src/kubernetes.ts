import type { Choice } from './choice.js';

/** Words that Kubernetes would read as a boolean or as null. */
const YAML_WORD = /^(y|n|yes|no|on|off|true|false|null)$/;

/**
 * Fits a manifest to the choice. The templates are a working Kustomize base as they are, for a service that is
 * named `service` and has health and metrics, so that the demo can build on them.
 */
export function fitManifest(yaml: string, { name, packages }: Choice): string {
  let text = yaml.replace(/: service$/gm, `: ${YAML_WORD.test(name) ? `"${name}"` : name}`);
  if (!packages.includes('metrics')) text = text.replace(/^ +annotations:\n( +prometheus\.io\/.*\n)+/m, '');
  if (!packages.includes('health')) {
    text = text.replace(/httpGet: .*/g, 'tcpSocket: { port: management }').replace(/^ +# .*health report.*\n/m, '');
  }
  return text;
}
