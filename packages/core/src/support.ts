// What packages have in common behind their APIs. An application needs none of it.
export { onAbort } from './abort.js';
export { requireKnownOptions } from './options.js';
export { encodingOf } from './text.js';
