import * as nodeModule from 'node:module';
import { missingPackage } from '@tenon/core/support';

interface OptionalPackages {
  '@opentelemetry/otlp-grpc-exporter-base': typeof import('@opentelemetry/otlp-grpc-exporter-base');
  '@opentelemetry/propagator-b3': typeof import('@opentelemetry/propagator-b3');
  '@opentelemetry/propagator-jaeger': typeof import('@opentelemetry/propagator-jaeger');
}

/** Loads an optional peer at once, so that a missing one is reported together with the other bad settings. */
export function requireOptional<Name extends keyof OptionalPackages>(name: Name): OptionalPackages[Name] {
  // Next.js would follow a plain call, and want to know the name. The starter's build redirects the import.
  // webpack's copy of that import is empty.
  const create = Reflect.get(nodeModule, 'createRequire') ?? process.getBuiltinModule('node:module').createRequire;
  const load = create(import.meta.url);
  try {
    load.resolve(name);
  } catch (cause) {
    missingPackage('TENON_BAD_VALUE', name)(cause);
  }
  return load(name);
}
