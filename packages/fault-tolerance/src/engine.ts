import { type App, type CallLimit, currentContext, Meter, type Token, token } from '@tenon/core';
import { bindHandlerClasses } from './handler-classes.js';
import { limitsAttempts, pipelineBuilder } from './pipeline.js';
import { POLICY_NAMES, type Policy, type PolicyName, type Target } from './policy/policy.js';
import { Reporter } from './reporter.js';
import type { PolicyState } from './state/policy-state.js';
import { type Call, type Done, invoked, type Step } from './strategy.js';
import { followCaller } from './time/caller.js';
import { Deadlines } from './time/deadlines.js';
import { Scope, type TimeLimit } from './time/scope.js';

/** The methods from outside an app that report to it, since it lists their guard. Namesakes count as one. */
export const Visitors: Token<Map<string, Engine>> = token('FaultToleranceVisitors', { create: () => new Map() });

/** Runs the calls of one method or guard, on its own state or on that of a guard that it applies. */
export class Engine {
  readonly target: Target;
  readonly state: PolicyState;
  readonly #guardLevel: 'class' | 'method' | undefined;
  readonly #app: App;
  readonly #inherited: TimeLimit;
  readonly #withHandlers: (policy: Policy) => Policy;
  #reportsTo: App;
  #build: (policy: Policy) => Step;
  #declared: Policy = {};
  #builtOn: Policy | undefined;
  #pipeline: Step | undefined;
  #pipelineFromInside: Step | undefined;
  /** Serves all calls that nothing can abort, if the work never sees it. */
  #sharedScope: Scope | undefined;

  /** `guardLevel` says where the guard that owns `state` was applied. Without it, the state is this engine's. */
  constructor(target: Target, app: App, state: PolicyState, guardLevel?: 'class' | 'method') {
    this.target = target;
    this.state = state;
    this.#guardLevel = guardLevel;
    this.#app = this.#reportsTo = app;
    this.#withHandlers = bindHandlerClasses(target, app);
    this.#build = this.#builderFor(app);
    this.#inherited = { method: target.name, deadlines: new Deadlines() };
  }

  get ownsState(): boolean {
    return this.#guardLevel === undefined;
  }

  /** Calls that start from now on follow `policy`. Those in flight keep the pipeline that they entered. */
  apply(policy: Policy): void {
    this.#declared = this.#withHandlers(policy);
    if (this.ownsState) this.state.apply(this.#declared);
    this.#rebuild();
  }

  /** `fromInside` leaves out the class's policies, which the calling method of the same object has passed already. */
  run(call: Call, signal: AbortSignal | undefined, fromInside: boolean): Promise<unknown> {
    // A guard keeps no list of its users, so each looks for itself whether the guard's policy has changed.
    if (this.#builtOn !== this.state.policy) this.#rebuild();
    const pipeline = fromInside ? this.#pipelineFromInside : this.#pipeline;
    if (!pipeline) return invoked(call, new Scope(), 1, false);
    const { limit } = currentContext();
    const shared = signal || limit || fromInside ? undefined : this.#sharedScope;
    return new Promise((resolve, reject) => {
      if (shared) pipeline(call, shared, 1, settling(resolve, reject));
      else this.#start(pipeline, call, signal, limit, settling(resolve, reject));
    });
  }

  /** The settings and live state of each policy, as JSON data. */
  inspect(): object {
    const { circuit, fault, slots, target } = this.state;
    const policy = { ...this.state.policy, ...this.#declared };
    const live: Partial<Record<PolicyName, object>> = {
      CircuitBreaker: { state: circuit?.state },
      Bulkhead: { limit: slots.limit, running: slots.running, waiting: slots.waiting },
    };
    const asData = (_key: string, value: unknown): unknown => (typeof value === 'function' ? value.name : value);
    const policies = POLICY_NAMES.filter((name) => policy[name]).map((name) => [
      name,
      { ...JSON.parse(JSON.stringify(policy[name], asData)), ...live[name] },
    ]);
    return {
      method: this.target.name,
      ...(!this.ownsState && { guard: target.name }),
      policies: Object.fromEntries(policies),
      ...(fault && { fault }),
    };
  }

  #start(pipeline: Step, call: Call, signal: AbortSignal | undefined, limit: CallLimit | undefined, done: Done): void {
    const scope = new Scope();
    const finish = signal || limit ? followCaller(scope, signal, limit, this.#inherited, done) : done;
    scope.checkDeadline(call.now);
    pipeline(call, scope, 1, finish);
  }

  #builderFor(app: App): (policy: Policy) => Step {
    const { target, state } = this;
    return pipelineBuilder(new Reporter(target.name, app, [this.#app.events, state.events]), state, target.method);
  }

  /** A method that has no meter of its own, as after a plain `new`, reports to the app that lists its guard. */
  #followLister(): void {
    const { lister, target } = this.state;
    const app = lister && !this.ownsState && !this.#app.get(Meter).enabled ? lister : this.#app;
    if (app === this.#reportsTo) return;
    this.#build = this.#builderFor(app);
    this.#reportsTo = app;
    if (app !== this.#app) app.get(Visitors).set(`${target.name}\n${this.target.name}`, this);
  }

  #rebuild(): void {
    this.#followLister();
    const { declarations, isGuard } = this.target;
    this.#builtOn = this.state.policy;
    const policy = { ...this.#builtOn, ...this.#declared };
    const levelOf = (name: string): string | undefined =>
      name in this.#declared ? declarations.find((declared) => declared.policy === name)?.level : this.#guardLevel;
    const onMethod = Object.fromEntries(Object.entries(policy).filter(([name]) => levelOf(name) === 'method'));
    // With all its policies off, a method acts as if they were not written. A guard still follows its caller's signal.
    this.#pipeline = isGuard || Object.keys(policy).length > 0 ? this.#build(policy) : undefined;
    this.#sharedScope = limitsAttempts(policy) ? new Scope() : undefined;
    // A method's own Retry stays as careful as its class's HttpPolicy has made it.
    const { HttpPolicy } = policy;
    const fromInside = HttpPolicy ? { ...onMethod, HttpPolicy } : onMethod;
    this.#pipelineFromInside = Object.keys(onMethod).length > 0 ? this.#build(fromInside) : undefined;
  }
}

function settling(resolve: (value: unknown) => void, reject: (error: unknown) => void): Done {
  return (failed, outcome) => (failed ? reject(outcome) : resolve(outcome));
}
