import { delimiter, dirname } from 'node:path';
import { requireCondaProgram } from 'test-support/installed';
import type { TestContext } from 'vitest';
import { userEnvironment } from './user-commands.js';

/** A user's environment in which `node`, `npm` and `npx` are those of another major of Node. */
export function withNode(test: TestContext, major: number): NodeJS.ProcessEnv {
  const node = requireCondaProgram(test, 'node', major === 22 ? 'nodejs' : `nodejs-${major}`);
  // npm's variables would lead that Node's npm to the folders of the one that runs the tests.
  const inherited = Object.keys(userEnvironment).filter((key) => /^(NODE$|npm_(execpath|node_execpath)$)/.test(key));
  const cleared = Object.fromEntries(inherited.map((key) => [key, undefined]));
  return { ...userEnvironment, ...cleared, PATH: dirname(node) + delimiter + userEnvironment.PATH };
}
