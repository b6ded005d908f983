import type { Class, Key } from '@tenon/core';
import { lineageOf } from '@tenon/core/support';
import { isLifecycleEvent } from '../api/events.js';
import { type ObserverOptions, Roles } from '../api/member-decorators.js';
import type { FactoryOptions, ProducerOptions } from '../api/providers.js';
import { askedBy, describeNeed, hasAll } from '../api/qualifiers.js';
import { badBean, CIRCULAR_IMPORT } from '../errors.js';
import { isKey, nameOfKey } from '../keys.js';
import { autoClose } from './auto-close.js';
import { applyOptions, applyScope, type Bean, checkPriority, describeBean, newBean, qualifiersOf } from './bean.js';
import { callMethod } from './methods.js';

export function factoryBean(key: Key, options: FactoryOptions<unknown>, position: number): Bean {
  const { create, dispose } = options;
  const bean = newBean('factory', nameOfKey(key), position, (args) => create(...args));
  makeProducer(bean, key, bean.name, options);
  if (typeof create !== 'function') bean.faults.push('Its factory has no "create" function. Add one.');
  if (typeof dispose === 'function') bean.preDestroy.unshift((product) => dispose(product));
  else if (dispose !== undefined) bean.faults.push('Its "dispose" must be a function.');
  return bean;
}

function makeProducer(bean: Bean, key: Key, defaultName: string, options: ProducerOptions): void {
  bean.keys.add(key);
  bean.inject = options.inject ?? [];
  applyScope(bean, options);
  // What an alternative or a reserve produces competes as its class does.
  const { role, priority } = bean.declaring?.rank ?? {};
  const inherited = { alternative: role === 'alternative', reserve: role === 'reserve', priority };
  applyOptions(bean, defaultName, role && role !== 'ordinary' ? [inherited, options] : [options]);
  if (options.autoClose) bean.preDestroy.push((product) => autoClose(product));
}

/** The producers and observers that a class declares or inherits. */
export function membersOf(declaring: Bean): Bean[] {
  const type = declaring.type as Class;
  const fields = lineageOf(type).flatMap((ancestor) => Roles.on(ancestor));
  const marked = [
    ...fields.flatMap((value) => (value.role === 'Produces' ? { name: String(value.options.field), value } : [])),
    ...Roles.onMethods(type),
  ];
  const members: Bean[] = [];
  const disposers: { name: string; key: Key; qualifiers: unknown }[] = [];
  for (const mark of marked) {
    const { name, value } = mark;
    if (!('key' in value)) continue;
    if (!isKey(value.key)) {
      declaring.faults.push(`@${value.role} on ${name} names no class or token. ${CIRCULAR_IMPORT}.`);
    } else if (declaring.kind === 'decorator') {
      declaring.faults.push(`A decorator cannot have @${value.role}. Move ${name} to a bean.`);
    } else if (value.role === 'Disposes') {
      disposers.push({ name, key: value.key, qualifiers: value.options.qualifiers });
    } else {
      const member =
        value.role === 'Produces'
          ? producerBean(declaring, name, value.key, value.options)
          : observerBean(declaring, name, value.key, value.options, value.role === 'ObservesAsync');
      if ('original' in mark) checkArity(member, mark.original.length);
      members.push(member);
    }
  }
  attachDisposers(declaring, disposers, members);
  return members;
}

function memberBean(kind: Bean['kind'], declaring: Bean, name: string, create: Bean['create']): Bean {
  return Object.assign(newBean(kind, `${declaring.name}.${name}`, declaring.position, create), { declaring });
}

function checkArity({ inject, observes, faults }: Bean, length: number): void {
  const taken = observes ? length - 1 : length;
  if (!Array.isArray(inject) || taken <= inject.length) return;
  const takes = `It takes ${taken}${observes ? ' after the event' : ''}`;
  faults.push(`${takes} and its inject list has ${inject.length}. List each parameter in "inject".`);
}

function producerBean(declaring: Bean, name: string, key: Key, options: ProducerOptions & { field?: string }): Bean {
  const bean = memberBean('factory', declaring, name, ([instance, ...args]) => {
    if (options.field === undefined) return callMethod(instance, name, args);
    if (name in (instance as object)) return Reflect.get(instance as object, name);
    throw badBean(`${declaring.name} has no field "${name}". Correct the name in @Produces.`);
  });
  makeProducer(bean, key, name, options);
  return bean;
}

function observerBean(declaring: Bean, name: string, key: Key, options: ObserverOptions, isAsync: boolean): Bean {
  const bean = memberBean('observer', declaring, name, ([instance, ...args]) => {
    return (event: unknown) => callMethod(instance, name, [event, ...args]);
  });
  const { priority = 2500, ifExists = false, inject = [] } = options;
  bean.inject = inject;
  bean.observes = { key, qualifiers: qualifiersOf(bean, options.qualifiers), isAsync, priority, ifExists };
  checkPriority(bean, priority);
  if (ifExists && declaring.scope === 'dependent') {
    bean.faults.push(
      `It has "ifExists", but a dependent bean never exists beforehand. Give ${declaring.name} a scope.`,
    );
  }
  if (isAsync && isLifecycleEvent(key)) {
    bean.faults.push(`${nameOfKey(key)} never reaches @ObservesAsync. Use @Observes: the container awaits it.`);
  }
  return bean;
}

function attachDisposers(
  declaring: Bean,
  disposers: readonly { name: string; key: Key; qualifiers: unknown }[],
  members: readonly Bean[],
): void {
  const taken = new Map<Bean, string>();
  for (const { name, key, qualifiers } of disposers) {
    const wanted = askedBy(qualifiersOf(declaring, qualifiers));
    const ofKey = members.filter(({ keys }) => keys.has(key));
    const producers = ofKey.filter((producer) => hasAll(producer.qualifiers, wanted));
    if (producers.length === 0) {
      const fix =
        ofKey.length > 0
          ? `Give it the qualifiers of ${ofKey.map(describeBean).join(' or ')}.`
          : 'Move it to the class with the producer, or remove it.';
      declaring.faults.push(`Its disposer ${name} matches no producer of ${describeNeed(key, wanted)}. ${fix}`);
    }
    for (const producer of producers) {
      const rival = taken.get(producer);
      if (rival) declaring.faults.push(`${producer.name} has two disposers, ${rival} and ${name}. Keep one.`);
      taken.set(producer, name);
      producer.preDestroy.unshift((product, [instance]) => callMethod(instance, name, [product]));
    }
  }
}
