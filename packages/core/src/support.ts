// What packages have in common behind their APIs. An application needs none of it.
export { onAbort } from './abort.js';
export { ByteCollector } from './byte-collector.js';
export { isDeeperThan } from './depth.js';
export { requireKnownOptions } from './options.js';
export { encodingOf } from './text.js';
