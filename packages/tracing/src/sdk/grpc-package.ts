import * as nodeModule from 'node:module';
import { missingPackage, peerMismatch } from '@tenon/core/support';
import { refuse } from '../values.js';

const NAME = '@opentelemetry/otlp-grpc-exporter-base';

type Grpc = typeof import('@opentelemetry/otlp-grpc-exporter-base');

export const grpcMismatch = (): string | undefined =>
  peerMismatch(NAME, import.meta.url, { oldest: '0.57.2', newest: '0.302' })?.message;

/** Loads the optional peer at once, so that a missing one is reported together with the other bad settings. */
export function requireGrpc(): Grpc {
  // Next.js would follow a plain call, and want to know the name. The starter's build redirects the import.
  // webpack's copy of that import is empty.
  const create = Reflect.get(nodeModule, 'createRequire') ?? process.getBuiltinModule('node:module').createRequire;
  const load = create(import.meta.url);
  try {
    load.resolve(NAME);
  } catch (cause) {
    missingPackage('TENON_BAD_VALUE', NAME)(cause);
  }
  const grpc: Partial<Grpc> = load(NAME);
  if (!grpc.createOtlpGrpcExportDelegate) refuse(grpcMismatch() ?? `This release of ${NAME} cannot be used.`);
  if (grpc.createSslCredentials) return grpc as Grpc;
  // Older releases keep these three to themselves.
  const { Metadata, credentials } = create(load.resolve(NAME))('@grpc/grpc-js');
  return {
    ...(grpc as Grpc),
    createEmptyMetadata: () => new Metadata(),
    createSslCredentials: credentials.createSsl,
    createInsecureCredentials: credentials.createInsecure,
  };
}
