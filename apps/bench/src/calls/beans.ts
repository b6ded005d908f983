import { offerCalls } from '../support/calling.js';

class Database {
  query(): number {
    return 1;
  }
}

class Repository {
  constructor(readonly database: Database) {}
}

class Service {
  constructor(readonly repository: Repository) {}
}

const [, , , scope] = process.argv;
const isShared = scope === 'shared';
let last: Service | undefined;

await offerCalls<Service>({
  batch: 20_000,
  isRight(service) {
    const { database } = service.repository;
    const fitsScope = !last || (database === last.repository.database) === isShared;
    last = service;
    return fitsScope && database instanceof Database;
  },
  contenders: {
    async tenon() {
      const { decorate } = await import('@tenon/core');
      const { ApplicationScoped, createContainer, Dependent, Inject } = await import('@tenon/inject');
      const Scope = isShared ? ApplicationScoped : Dependent;
      const beans = [
        decorate(Database, [Scope()]),
        decorate(Repository, [Scope(), Inject(Database)]),
        decorate(Service, [Scope(), Inject(Repository)]),
      ];
      const container = await createContainer({ beans });
      return () => container.get(Service);
    },

    async inversify() {
      const { Container, decorate, inject, injectable } = await import('inversify');
      // Its docs advise generated code for speed.
      const container = new Container({ defaultScope: isShared ? 'Singleton' : 'Transient', jitless: false });
      decorate(inject(Database), Repository, 0);
      decorate(inject(Repository), Service, 0);
      for (const type of [Database, Repository, Service]) {
        decorate(injectable(), type);
        container.bind<object>(type).toSelf();
      }
      return () => container.get(Service);
    },
  },
});
