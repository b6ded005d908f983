// For `node --import`: makes `redis` stand for the package that REDIS_PACKAGE names.
import { register } from 'node:module';
import { isMainThread } from 'node:worker_threads';

if (isMainThread) register(import.meta.url);

export const resolve = (specifier, context, next) =>
  next(specifier === 'redis' ? process.env.REDIS_PACKAGE : specifier, context);
