import {
  type App,
  type Class,
  Components,
  ContextDemand,
  Instantiator,
  interceptAs,
  Meter,
  Problems,
  Settings,
  SpanFactory,
  type Token,
} from '@tenon/core';
import {
  type Dependencies,
  LONGEST_TIMER_MS,
  loggerOf,
  nameOf,
  planDependencies,
  type SettingsSource,
} from '@tenon/core/support';
import type { Connector } from '../connectors/types.js';
import type { ChannelEndpoint, ChannelHandler, End, IncomingOptions, OutgoingOptions } from '../endpoints.js';
import { badOption, wiringError } from '../errors.js';
import { ChannelStream } from '../flow/channel-stream.js';
import { decoderOf } from '../flow/decode.js';
import { Emitter } from '../flow/emitter.js';
import type { Acknowledgment, Intake } from '../flow/intake.js';
import { Producer } from '../flow/producer.js';
import type { EmitterOptions, StreamOptions } from '../tokens.js';
import { ConnectorPlanner } from './connectors.js';
import { Consumers, METHOD_RULES } from './consumers.js';
import { acknowledgmentOf, channelMethodsOf, functionMethodOf, hasChannels, type Method } from './methods.js';
import { Network, type Node } from './network.js';
import { EMITTER_RULES, faultsOf, OUTGOING_RULES, STREAM_RULES } from './options.js';
import { MESSAGING } from './settings.js';

/** Builds an app's network from its endpoints and settings, and collects what is wrong with them. */
export class Wiring {
  readonly network: Network;
  readonly #app: App;
  readonly #problems = new Problems();
  readonly #emitters = new Map<string, { emitter: Emitter; options: EmitterOptions }>();
  readonly #streams = new Map<string, ChannelStream>();
  readonly #consumers: Consumers;
  #isChecked = false;

  constructor(app: App) {
    this.#app = app;
    this.#consumers = new Consumers(app, this.#problems);
    this.network = new Network(loggerOf(app, 'messaging'));
  }

  plan(endpoints: readonly ChannelEndpoint[]): void {
    for (const endpoint of new Set([...endpoints, ...this.#app.all(Components).filter(hasChannels)])) {
      const where = typeof endpoint === 'function' ? nameOf(endpoint as Class) : 'messaging()';
      for (const method of this.#problems.attempt(where, () => this.#methodsOf(endpoint)) ?? []) {
        this.#problems.attempt(method.label, () => this.#addMethod(method));
      }
    }
  }

  /** Runs once all is known that is injected anywhere. */
  async check(connectors: readonly Connector[]): Promise<void> {
    const app = this.#app;
    const { network } = this;
    this.#isChecked = true;
    network.patience = Math.min(MESSAGING.get('shutdownTimeout', this.#keys), LONGEST_TIMER_MS);
    await new ConnectorPlanner(network, app.get(Settings), loggerOf(app, 'messaging'), this.#problems).plan(connectors);
    network.check(this.#problems);
    this.#consumers.check(network);
    this.#problems.throwIfAny();

    const [meter, spans] = [app.get(Meter), app.get(SpanFactory)];
    for (const [name, { channel, isTraced }] of network.nodes) {
      channel.spanAttributes ??= { 'messaging.system': 'in-memory', 'messaging.destination.name': name };
      if (spans.enabled && isTraced) channel.spans = spans;
      channel.requestIdFrom = app.get(ContextDemand).requestIdFrom;
      if (!meter.enabled) continue;
      const description = 'The messages that have passed along a channel';
      const tags = { channel: name };
      channel.counter = meter.counter({ name: 'mp.messaging.message.count', scope: 'base', description, tags });
    }
  }

  emitter(name: string, options: EmitterOptions): Emitter {
    const label = `emitter(${name})`;
    const known = this.#emitters.get(name);
    this.#note(label, faultsOf(options, EMITTER_RULES));
    const { overflow = 'BUFFER', bufferSize } = options;
    if (known) {
      const isSame = overflow === (known.options.overflow ?? 'BUFFER') && bufferSize === known.options.bufferSize;
      if (!isSame)
        this.#note(label, [wiringError('Its tokens differ in "overflow" or "bufferSize". Share one token.')]);
      known.emitter.channel.broadcasts ||= options.broadcast === true;
      return known.emitter;
    }
    if (bufferSize !== undefined && overflow !== 'BUFFER') {
      this.#note(label, [badOption(`"bufferSize" has no effect under ${overflow}. Remove it.`)]);
    }
    const { channel } = this.#addUpstream(label, { channel: name, options });
    const size = bufferSize ?? MESSAGING.get('bufferSize', this.#keys);
    const emitter = new Emitter(channel, overflow, size);
    this.#emitters.set(name, { emitter, options });
    this.network.add(emitter);
    return emitter;
  }

  stream(name: string, options: StreamOptions): AsyncIterable<unknown> {
    const label = `stream(${name})`;
    const end = { channel: name, options };
    this.#note(label, faultsOf(options, STREAM_RULES));
    let stream = this.#streams.get(name);
    if (!stream) {
      stream = new ChannelStream(this.#addDownstream(label, end).channel);
      this.#streams.set(name, stream);
      this.network.add(stream);
    }
    this.network.nodeOf(name).merges ||= options.merge === true;
    const intake = this.#intakeOf(label, end, options.message ? 'MANUAL' : 'PRE_PROCESSING');
    this.#consumers.addStream(intake);
    return stream.readBy(intake);
  }

  #methodsOf(endpoint: ChannelEndpoint): Method[] {
    const app = this.#app;
    const isObject = typeof endpoint === 'object' && endpoint !== null;
    const type = (isObject ? endpoint.constructor : endpoint) as Class;
    if (typeof type === 'function' && type.prototype && hasChannels(type)) {
      if (isObject) return channelMethodsOf(type, () => endpoint);
      const instance = this.#problems.attempt(nameOf(type), () => app.get(Instantiator).require(type, 'messaging()'));
      // Without an instance the start fails, but its channels still count.
      return channelMethodsOf(type, instance ?? Object);
    }
    if (isObject && 'handle' in endpoint && ('incoming' in endpoint || 'outgoing' in endpoint)) {
      const { incoming, outgoing, handle, inject } = endpoint as ChannelHandler;
      const kind = incoming ? (outgoing ? 'processor' : 'consumer') : 'producer';
      const owner = (incoming ?? outgoing)?.channel;
      const label = `${kind}(${[incoming, outgoing].flatMap((end) => end?.channel ?? []).join(', ')})`;
      if (typeof handle !== 'function') throw badOption(`${label} needs a function, and then its options.`);
      if ([incoming, outgoing].some((end) => 'inject' in Object(end?.options))) {
        throw badOption(`${label} has "inject", so put its options before its function.`);
      }
      const call = this.#problems.attempt(label, () => interceptAs({ app, owner, method: kind }, handle)) ?? handle;
      const plan = () =>
        'inject' in endpoint ? planDependencies(inject as Dependencies, label, app.get(Instantiator)) : undefined;
      return [functionMethodOf(label, endpoint as ChannelHandler, call, this.#problems.attempt(label, plan))];
    }
    if (isObject && /^channel(Emitter|Stream)\(/.test(Reflect.get(endpoint, 'name'))) {
      app.get(endpoint as Token<unknown>);
      return [];
    }
    const fix = 'a class with @Incoming or @Outgoing methods, or what consumer(), channelEmitter() and their like give';
    throw badOption(`"endpoints" holds something else than ${fix}.`);
  }

  #addMethod(method: Method): void {
    const { label, incoming, outgoing, call } = method;
    if (incoming) this.#note(label, faultsOf(incoming.options, METHOD_RULES));
    if (outgoing) this.#note(label, faultsOf(outgoing.options, OUTGOING_RULES));
    const output = outgoing && this.#addUpstream(label, outgoing).channel;
    if (output && !incoming) this.network.add(new Producer(output, call));
    if (!incoming) return;
    this.#addDownstream(label, incoming);
    if (incoming.channel === outgoing?.channel) {
      throw wiringError(`It takes from "${incoming.channel}" and sends to it too. Use two channels.`);
    }
    const intake = this.#intakeOf(label, incoming, acknowledgmentOf(method, incoming));
    this.network.add(this.#consumers.addMethod(method, incoming.options, intake, output));
  }

  #addUpstream(label: string, { channel, options }: End<OutgoingOptions>): Node {
    const node = this.#nodeOf(label, channel);
    node.upstreams.push(label);
    node.channel.broadcasts ||= options.broadcast === true;
    return node;
  }

  #addDownstream(label: string, { channel, options }: End<IncomingOptions>): Node {
    const node = this.#nodeOf(label, channel);
    node.downstreams.push(label);
    node.merges ||= options.merge === true;
    return node;
  }

  #nodeOf(label: string, name: string): Node {
    if (typeof name !== 'string' || !name.trim()) throw badOption('A channel needs a name.');
    if (this.#isChecked)
      throw wiringError(`The ${label} was not known at the start. Inject it, or list it in "endpoints".`);
    return this.network.nodeOf(name);
  }

  #intakeOf(label: string, { channel, options }: End<IncomingOptions>, acknowledgment: Acknowledgment): Intake {
    return {
      label,
      channel: this.network.nodeOf(channel).channel,
      takesMessages: options.message === true,
      acknowledgment,
      decode: decoderOf(channel, options.schema, options.format),
      instantiator: this.#app.get(Instantiator),
    };
  }

  /** Once the report is out, a fault can only be thrown. */
  #note(where: string, faults: readonly Error[]): void {
    for (const fault of faults) {
      if (this.#isChecked) throw fault;
      this.#problems.addError(where, fault);
    }
  }

  get #keys(): SettingsSource {
    return { settings: this.#app.get(Settings), problems: this.#problems };
  }
}
