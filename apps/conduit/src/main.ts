import { run } from '@tenon/core';
import { createService } from './app.js';

await run(createService());
