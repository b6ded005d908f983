import type { App, Class, Key } from '@tenon/core';
import { adopterFor, lineageOf } from '@tenon/core/support';
import { type Trait, Traits } from '../api/class-decorators.js';
import { Roles } from '../api/member-decorators.js';
import type { BeanOptions } from '../api/providers.js';
import { Qualifiers } from '../api/qualifiers.js';
import { CIRCULAR_IMPORT } from '../errors.js';
import { isKey, nameOfKey } from '../keys.js';
import { missingArguments } from './arity.js';
import { autoClose } from './auto-close.js';
import { applyOptions, applyScope, type Bean, checkPriority, newBean, ORDINARY } from './bean.js';
import { originalsOf } from './methods.js';

/** All that the lists say about one class. */
export interface ClassEntry {
  readonly type: Class;
  readonly position: number;
  readonly keys: Key[];
  readonly options: BeanOptions[];
}

export function classBean(app: App, { type, position, keys, options }: ClassEntry): Bean {
  const lineage = lineageOf(type).filter((ancestor) => ancestor !== Object);
  const traits = lineage.map((ancestor) => Traits.on(ancestor));
  const own = traits[0] ?? [];
  const decorator = own.find((trait) => trait.decorator)?.decorator;

  let adopt: ((instance: object) => object) | undefined;
  const create: Bean['create'] = (args) => adopt?.(Reflect.construct(type, args));
  const bean: Bean = newBean(decorator ? 'decorator' : 'class', nameOfKey(type), position, create);
  bean.type = type;
  bean.prepare = () => {
    adopt = adopterFor(app, type);
  };
  bean.inject = Reflect.get(type, 'inject') ?? [];
  const missing = Array.isArray(bean.inject) && missingArguments(type, bean.inject.length);
  if (missing) bean.faults.push(missing);

  const ranks = own.flatMap(({ rank }) => rank ?? []);
  applyOptions(bean, bean.name, [{ qualifiers: Qualifiers.on(type) }, ...ranks, ...options]);
  addCallbacks(bean, type, traits.flat());
  if (decorator) {
    checkPriority(bean, decorator.priority);
    if (own.some(({ scope }) => scope && scope.scope !== 'dependent') || bean.rank !== ORDINARY) {
      bean.faults.push('A decorator lives as long as the bean it wraps. Remove its scope, @Alternative or @Reserve.');
    }
    bean.rank = { role: 'ordinary', priority: decorator.priority };
  } else {
    addScope(bean, traits);
    addKeys(bean, [...lineage, ...traits.flat().flatMap(({ provides = [] }) => provides)], own);
    for (const key of keys) bean.keys.add(key);
  }
  return bean;
}

function addScope(bean: Bean, traits: readonly Trait[][]): void {
  const declared = traits.map((level) => level.flatMap(({ scope }) => scope ?? [])).find((level) => level.length > 0);
  const names = new Set(declared?.map(({ scope }) => scope));
  if (names.size > 1) bean.faults.push(`It has the scopes ${[...names].join(' and ')}. Keep one.`);
  applyScope(bean, declared?.[0] ?? {});
}

function addKeys(bean: Bean, natural: readonly Key[], own: readonly Trait[]): void {
  const isNarrowed = own.some(({ typed }) => typed);
  const wanted = isNarrowed ? own.flatMap(({ typed = [] }) => typed) : natural;
  for (const key of wanted) {
    if (!isKey(key)) bean.faults.push(`@Provides or @Typed names no class or token. ${CIRCULAR_IMPORT}.`);
    else if (!isNarrowed || natural.includes(key)) bean.keys.add(key);
    else bean.faults.push(`@Typed names ${nameOfKey(key)}, which it neither extends nor provides. Add @Provides.`);
  }
}

/** They run without interceptors, since those of a class, such as an access rule, are not meant for its lifecycle. */
function addCallbacks(bean: Bean, type: Class, traits: readonly Trait[]): void {
  const marked = Roles.onMethods(type);
  for (const { value, original } of marked) {
    const callback = (instance: unknown): unknown => Reflect.apply(original, instance, []);
    if (value.role === 'PostConstruct') bean.postConstruct.push(callback);
    if (value.role === 'PreDestroy') bean.preDestroy.push(callback);
  }
  if (!traits.some((trait) => trait.autoClose)) return;
  const close = originalsOf(type).get('close');
  const hasRun = marked.some(({ name, value }) => name === 'close' && value.role === 'PreDestroy');
  bean.preDestroy.push((instance) => autoClose(instance, close && (() => hasRun || close.call(instance))));
}
