import { run } from '@tenon/core';
import { HttpServer } from '@tenon/rest';
import { createService } from './app.js';

const app = createService();
await run(app);
// The default logger says this only in a terminal.
if (!process.stderr.isTTY) console.log(`Listening on ${app.get(HttpServer).url}`);
