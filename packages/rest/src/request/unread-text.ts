import { isDeepStrictEqual } from 'node:util';
import type { Schema, SchemaResult } from '@tenon/core';
import { validateInput } from '@tenon/core/support';
import { pointerTo, type Violation } from './validation.js';

type Checked = SchemaResult<unknown>;

export interface Offer {
  /** The name of the value, and the way to the text within it. */
  readonly path: readonly (string | number)[];
  readonly text: string;
  /** The types that the text is not of. */
  readonly types: readonly string[];
}

/** Each costs some runs of the schema. */
const MOST_OFFERS = 32;
const NO_TYPE_OF_TEXT = 'x';

/** Text that is not of its type. It is a violation unless its schema has a cure, such as `preprocess` or `catch`. */
export class UnreadText implements Violation {
  readonly in: Violation['in'];
  readonly pointer: string;
  readonly detail: string;
  readonly #offer: Offer;

  constructor(violation: Violation, offer: Offer) {
    this.in = violation.in;
    this.pointer = violation.pointer;
    this.detail = violation.detail;
    this.#offer = offer;
  }

  get offer(): Offer {
    return this.#offer;
  }
}

/** The violation of a member, as one of the object of that name. */
export function violationWithin(name: string, violation: Violation): Violation {
  const moved = { ...violation, pointer: pointerTo([name]) + violation.pointer };
  if (!(violation instanceof UnreadText)) return moved;
  return new UnreadText(moved, { ...violation.offer, path: [name, ...violation.offer.path] });
}

function withValue(holder: unknown, [key, ...rest]: Offer['path'], value: unknown): unknown {
  if (key === undefined) return value;
  const inner = withValue(Object(holder)[key], rest, value);
  if (Array.isArray(holder)) return holder.with(Number(key), inner);
  return Object.assign(Object.create(Object.getPrototypeOf(holder)), holder, { [key]: inner });
}

function coercionOf(text: string, types: readonly string[]): unknown {
  const value = types.includes('date') ? new Date(text) : Number(text);
  if (Number.isNaN(+value)) return undefined;
  return types.includes('bigint') && /^\s*(0[box])?[\da-f]*\s*$/i.test(text) ? BigInt(text) : value;
}

/** Whether a schema has taken the text for what JavaScript coerces it to. Other values show that, for any library. */
async function isCoerced(
  { path: [name = ''], text, types }: Offer,
  run: (value: unknown) => Promise<Checked>,
  accepted: Checked,
): Promise<boolean> {
  const outputOf = (checked: Checked): unknown =>
    checked.issues ? Symbol() : name in Object(checked.value) ? Object(checked.value)[name] : checked.value;
  const outputFor = async (value: unknown): Promise<unknown> => outputOf(await run(value));
  const isAs = async (value: unknown, other: unknown): Promise<boolean> =>
    isDeepStrictEqual(await outputFor(value), other);
  const own = outputOf(accepted);

  if (types.includes('boolean')) {
    const [yes, no] = [await outputFor(true), await outputFor(false)];
    if (!isDeepStrictEqual(yes, no) && (await isAs('', no)) && (await isAs(NO_TYPE_OF_TEXT, yes))) return true;
  }
  const coerced = coercionOf(text, types);
  if (coerced === undefined || !(await isAs(coerced, own)) || (await isAs(NO_TYPE_OF_TEXT, own))) return false;
  // A schema that names the blank, and gives 0 for it, does not also give 0 for a space.
  return text !== '' || isAs(' ', own);
}

/**
 * Offers a schema the texts that were not of their types, and takes those that it cures out of `violations`.
 * Gives the schema's result, or `undefined` if it cured none.
 */
export async function offerUnreadTexts(
  schema: Schema,
  values: unknown,
  part: Violation['in'],
  violations: Violation[],
): Promise<Checked | undefined> {
  const unread = violations.filter((one): one is UnreadText => one instanceof UnreadText && one.in === part);
  if (unread.length === 0 || unread.length > MOST_OFFERS) return undefined;
  const run = async (offered: unknown): Promise<Checked> => validateInput(schema, offered);
  let offered = unread.reduce<unknown>((all, { offer }) => withValue(all, offer.path, offer.text), values);
  let checked: Checked;
  try {
    checked = await run(offered);
    for (const { offer } of unread) {
      if (checked.issues) break;
      if (!(await isCoerced(offer, (value) => run(withValue(offered, offer.path, value)), checked))) continue;
      // Every text is a boolean to coercion, but this is no number, so a `catch` gets its turn.
      if (offer.types.includes('boolean')) return undefined;
      offered = withValue(offered, offer.path, NO_TYPE_OF_TEXT);
      checked = await run(offered);
    }
  } catch {
    // A schema's own functions need not expect text.
    return undefined;
  }
  const refused = new Set(checked.issues?.map(({ path }) => pointerTo(path)));
  for (const one of unread) if (!refused.has(one.pointer)) violations.splice(violations.indexOf(one), 1);
  return checked;
}
