import { type Class, Instantiator, type Problems, type Resource, TenonError } from '@tenon/core';
import { construct, endpointOf, handlerRuleOf, planDependencies, requireAuthenticator } from '@tenon/core/support';
import { DEPENDENCIES, type InjectedResource } from '../resources.js';
import { type BoundHandler, bindHandler, type Supply } from './handlers.js';
import { compileRoute, type Route, type RouteSurroundings } from './route.js';
import { Router } from './router.js';

export interface RouteTable {
  readonly router: Router;
  readonly routes: readonly Route[];
}

/** Compiles every endpoint. What is wrong goes to `problems`, and the table must then not be served. */
export function compileRoutes(
  resources: readonly Resource[],
  surroundings: RouteSurroundings,
  problems: Problems,
): RouteTable {
  const { auth, app } = surroundings;
  const router = new Router();
  const routes: Route[] = [];
  const instantiator = app?.get(Instantiator);
  const plainInstances = new Map<Class, object>();

  function targetOf({ contract, handlers }: Resource): () => object {
    if (typeof handlers !== 'function') return () => handlers;
    const type = handlers as Class;
    if (instantiator) return instantiator.require(type, `The resource ${contract.name}`);
    const instance = plainInstances.get(type) ?? construct(type, `The resource ${contract.name}`);
    plainInstances.set(type, instance);
    return () => instance;
  }

  function dependenciesOf({ contract, [DEPENDENCIES]: named }: InjectedResource): Supply['dependencies'] {
    return named === undefined ? undefined : planDependencies(named, `the resource ${contract.name}`, instantiator);
  }

  function add(resource: Resource, method: string, name: string, supply: Supply): void {
    const endpoint = endpointOf(resource.contract, method);
    const rules = [...new Set([endpoint.access, handlerRuleOf(resource.handlers, method)])].flatMap((one) => one ?? []);
    for (const rule of rules) problems.attempt(name, () => requireAuthenticator(rule, name, auth));
    // Without a handler the start fails, but the endpoint's other faults belong in the same report.
    const handler = problems.attempt(name, () => bindHandler(resource, method, supply, app)) as BoundHandler;
    const route = compileRoute({ name, endpoint, rules, handler }, surroundings);
    const rival = router.add(route);
    if (rival) {
      const message = `${endpoint.method} ${endpoint.path} is also served by ${rival.name}, for the same media types. Change or remove one.`;
      throw new TenonError('TENON_REST_DUPLICATE_ROUTE', message);
    }
    routes.push(route);
  }

  for (const resource of resources) {
    const { contract } = resource;
    const target = problems.attempt(contract.name, () => targetOf(resource)) as () => object;
    const dependencies = problems.attempt(contract.name, () => dependenciesOf(resource));
    for (const method of Object.keys(contract.endpoints)) {
      const name = `${contract.name}.${method}`;
      problems.attempt(name, () => add(resource, method, name, { target, dependencies }));
    }
  }
  return { router, routes };
}
