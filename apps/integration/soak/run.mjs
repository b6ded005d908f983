// Node 20 runs no TypeScript, and the soak shares the tests' support, which is never built.
import { fileURLToPath } from 'node:url';
import { runnerImport } from 'vite';

await runnerImport(fileURLToPath(new URL('main.ts', import.meta.url)));
