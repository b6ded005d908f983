import {
  adopt,
  type Class,
  Components,
  createApp,
  DecoratorReaders,
  decorate,
  Instantiator,
  interceptAs,
  interceptor,
  type Module,
  marker,
  token,
  withContext,
} from '@tenon/core';
import { restrict } from '@tenon/core/support';
import { expect, it } from 'vitest';
import { fakeLogger, moduleOf, started } from './support.js';

const making = (...types: Class[]) =>
  moduleOf('maker', ({ app, onStart }) =>
    onStart('plan', () => types.map((type) => app.get(Instantiator).require(type, 'The test'))),
  );

async function warningsOf(...modules: Module[]): Promise<string[]> {
  const logger = fakeLogger();
  await started({ modules, logger });
  return logger.warn.mock.calls.map(([, message]) => message);
}

const Job = marker<string>('@Job', 'jobs');
const Limited = interceptor({ name: 'acme.Limited', module: 'jobs', bind: () => undefined });
const jobs = (...classes: Class[]) =>
  moduleOf('jobs', ({ add }) => add(DecoratorReaders, () => [{ module: 'jobs', classes }]));

class Reports {
  @Job.mark('daily') daily() {}
  @Job.mark('weekly') @Limited weekly() {}
}

it('CORE-77 warns once for a class of the decorators whose module is missing, and for a function', async () => {
  expect(await warningsOf(making(Reports, Reports))).toEqual([
    '@Job and @Limited on Reports have no effect, since the app has no jobs(). Add it to the modules.',
  ]);

  const logger = fakeLogger();
  const app = await started({ logger });
  for (let time = 0; time < 2; time++) interceptAs({ app, method: 'send' }, () => {}, [Limited]);
  expect(logger.warn.mock.calls).toEqual([[{ type: 'send' }, expect.stringContaining('@Limited on send has no')]]);
});

it('CORE-77 warns of a mark on a class that its module does not read, also when the start fails', async () => {
  const components = moduleOf('beans', ({ add }) => add(Components, () => [Reports]));
  expect(await warningsOf(making(Reports), jobs(Reports))).toEqual([]);
  expect(await warningsOf(making(Reports), jobs(), components)).toEqual([]);

  const logger = fakeLogger();
  const failing = moduleOf('failing', ({ onStart }) => onStart('check', () => Promise.reject(new Error('no job'))));
  await expect(started({ modules: [making(Reports), jobs(), failing], logger })).rejects.toThrow('no job');
  expect(logger.warn.mock.calls).toEqual([
    [{ type: 'Reports' }, expect.stringMatching(/^@Job on Reports has no effect, since jobs\(\) does not know/)],
  ]);
});

it('CORE-77 spares marks that name no module or ask for it, and warns of an adopted class only once', async () => {
  @(marker<boolean>((isNeeded) => (isNeeded ? '@Needy' : undefined), 'jobs').mark(false))
  @(marker('@Own').mark(1))
  class Spared {}
  expect(await warningsOf(making(Spared))).toEqual([]);

  const adopting = moduleOf('adopting', ({ app }) => void adopt(app, new Reports()));
  expect(await warningsOf(adopting, jobs())).toEqual([expect.stringContaining('Adopting an object')]);
});

it.each([
  [{ arround: () => 1 }, '"arround" is not an option'],
  [{ priorty: 1, around: () => 1 }, '"priorty" is not an option'],
  [{}, 'It does nothing'],
  [{ bind: () => undefined, inject: [] }, '"inject" has no effect beside "bind"'],
])('CORE-78 warns once of the interceptor options %j', async (options, cause) => {
  class Shop {
    buy() {}
    sell() {}
  }
  decorate(Shop, [interceptor({ name: 'Audit', ...options } as never)]);
  expect(await warningsOf(making(Shop))).toEqual([expect.stringContaining(`Audit is faulty: ${cause}`)]);
});

it('CORE-78 warns once of a misspelt option of a token, when an app is asked for it', () => {
  const logger = fakeLogger();
  const app = createApp({ logger });
  const Pool = token('Pool', { create: () => 1, clsoe() {} } as never);
  expect([app.has(Pool), app.get(Pool), app.get(token('Fine', { create: () => 2, close() {} }))]).toEqual([true, 1, 2]);
  expect(logger.warn.mock.calls).toEqual([[{ token: 'Pool' }, expect.stringContaining('"clsoe" is not an option')]]);
});

const AdminsOnly = restrict({ roles: ['admin'] });
const asAdmin = <T>(work: () => T) => withContext({ principal: { name: 'ann', groups: ['admin'] } as never }, work);

it('CORE-79 a class’s rule covers what an undecorated subclass overrides or adds, after a plain new', () => {
  const Note = marker<string>();
  @Note.mark('above')
  @AdminsOnly
  @Note.mark('below')
  class Vault {
    static #made = 0;
    static made = () => Vault.#made;
    constructor(readonly label = 'vault') {
      Vault.#made++;
    }
    open() {
      return 'base';
    }
  }
  class Safe extends Vault {
    override open() {
      return `safe of ${super.open()}`;
    }
    peek() {}
  }
  class Box extends Safe {
    override open() {
      return 'box';
    }
  }

  for (const call of [() => new Box().open(), () => new Safe().open(), () => new Safe().peek()]) {
    expect(call).toThrow(expect.objectContaining({ status: 401 }));
  }
  expect(asAdmin(() => [new Safe().open(), new Box().open()])).toEqual(['safe of base', 'box']);
  const vault = new Vault('own');
  expect([vault.constructor === Vault, vault.label, Vault.name, Vault.made()]).toEqual([true, 'own', 'Vault', 6]);
  expect(Note.on(Vault)).toEqual(['above', 'below']);
});

it('CORE-79 holds for the class that decorate gives, and leaves the given one usable', () => {
  class Written {
    open() {}
  }
  const Vault = decorate(Written, [AdminsOnly]);
  expect(new Written().constructor).toBe(Written);
  expect(() => new Written().open()).toThrow(expect.objectContaining({ status: 401 }));
  class Safe extends Vault {
    override open() {}
  }
  expect(() => new Safe().open()).toThrow(expect.objectContaining({ status: 401 }));
});

it('CORE-80 warns of an override that drops the rule of a method and is left open', async () => {
  class Base {
    @restrict('denyAll') purge() {}
    @restrict('denyAll') read() {}
    @restrict('denyAll') kept() {}
  }
  class Heir extends Base {
    override purge() {}
    @restrict('permitAll') override read() {}
  }
  @restrict('denyAll')
  class Closed extends Base {
    override purge() {}
  }
  expect(await warningsOf(making(Heir, Closed))).toEqual([expect.stringMatching(/^Heir.purge overrides a method/)]);
});
