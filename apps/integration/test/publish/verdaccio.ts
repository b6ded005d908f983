import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { freePortPair } from 'test-support/ports';
import { vi } from 'vitest';
import { root } from '../support/repository.js';

/** A registry on loopback that takes only Tenon's packages. It has no uplink, so it proxies nothing. */
export async function startVerdaccio(folder: string) {
  const host = `127.0.0.1:${await freePortPair()}`;
  const url = `http://${host}/`;
  const config = {
    storage: join(folder, 'storage'),
    uplinks: {},
    packages: { '@tenon/*': { access: '$all', publish: '$all' } },
    web: { enable: false },
    log: { type: 'stdout', level: 'error' },
  };
  writeFileSync(join(folder, 'verdaccio.yaml'), JSON.stringify(config));
  const program = join(root, 'node_modules/verdaccio/bin/verdaccio');
  const args = ['--no-warnings', program, '--config', join(folder, 'verdaccio.yaml'), '--listen', host];
  const child = spawn(process.execPath, args, { stdio: ['ignore', 'inherit', 'inherit'] });
  const ended = once(child, 'close');
  const stop = async () => {
    child.kill('SIGKILL');
    await ended;
  };
  try {
    await vi.waitFor(() => fetch(`${url}-/ping`), { timeout: 100_000, interval: 100 });
  } catch (error) {
    await stop();
    throw error;
  }

  /** Replaces all of npm's settings, so that a publish knows no other registry and none of the user's tokens. */
  function publishingEnvironment(base: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
    const settings = join(folder, 'npmrc');
    writeFileSync(settings, `registry=${url}\n@tenon:registry=${url}\n//${host}/:_authToken=anyone\n`);
    return {
      PATH: base.PATH,
      HOME: folder,
      NO_COLOR: '1',
      npm_config_userconfig: settings,
      npm_config_globalconfig: join(folder, 'none'),
      npm_config_update_notifier: 'false',
    };
  }

  return { url, stop, publishingEnvironment };
}
