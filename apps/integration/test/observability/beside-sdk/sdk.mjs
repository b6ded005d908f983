// What a user preloads. With ONLY_INSTRUMENTATION there is no SDK, and the spans go to whoever registers.
import { createRequire } from 'node:module';
import { registerInstrumentations } from '@opentelemetry/instrumentation';
import { ExpressInstrumentation } from '@opentelemetry/instrumentation-express';
import { HttpInstrumentation } from '@opentelemetry/instrumentation-http';
import { UndiciInstrumentation } from '@opentelemetry/instrumentation-undici';
import { NodeSDK } from '@opentelemetry/sdk-node';
import { printer } from './printer.mjs';

const instrumentations = [
  new HttpInstrumentation({ ignoreIncomingRequestHook: ({ url }) => url.endsWith('/0') }),
  new UndiciInstrumentation(),
  new ExpressInstrumentation(),
];
if (process.env.ONLY_INSTRUMENTATION) registerInstrumentations({ instrumentations });
else new NodeSDK({ instrumentations, traceExporter: printer('sdk'), autoDetectResources: false }).start();
// Without a loader hook, a module is patched when it is required.
createRequire(import.meta.url)('node:http');
