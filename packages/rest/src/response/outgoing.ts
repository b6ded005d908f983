import type { Endpoint, Logger, Schema, SchemaResult } from '@tenon/core';
import { type Codecs, codecsOf, isThenable, stripperFor, stripsByItself } from '@tenon/core/support';
import { roundTripFaultsOf } from '../libraries/round-trip.js';
import { type Output, shortcutFor } from '../libraries/zod-compiler.js';
import type { Awaitable } from '../steps.js';
import { toJson } from './json.js';

type Checked = SchemaResult<unknown> & Pick<Output, 'writeJson'>;

/**
 * Gives what is sent for a body or for the data of an event: checked, stripped and encoded.
 * @param isEncoded whether it is known to be in its wire form, as the body of a `Response` is.
 */
export type Outgoing = (value: unknown, isEncoded?: boolean) => Awaitable<Checked>;

interface Setting {
  readonly name: string;
  readonly endpoint: Endpoint;
  readonly logger: Logger;
  readonly validates: boolean;
}

/** A handler that passes the wrong side of a codec does so early, and the comparison triples the cost of an answer. */
const RESULTS_COMPARED = 100;

const WARNINGS = {
  transforms:
    'A response schema has a one-way transform. The server sends its output, and a client of the same contract runs ' +
    'it again. Convert the value in the handler, or use z.codec() with "alwaysEncode: true"',
  unclearCodecs:
    'A response schema has a codec whose decoded values may pass for encoded ones, and are then decoded a second ' +
    'time. Set "alwaysEncode: true" on the contract or the endpoint, and return decoded values',
  sentDecoded:
    'A result passed its codec forwards, so it is sent decoded, which neither OpenAPI nor a client of the same ' +
    'contract expects. Return decoded values, and set "alwaysEncode: true" on the contract or the endpoint',
  unstripped:
    'A response schema has no JSON Schema form, so undeclared members are sent unless its library strips them. ' +
    'Give it Standard JSON Schema',
};

const then = (checked: Awaitable<Checked>, next: (value: unknown) => Awaitable<Checked>): Awaitable<Checked> =>
  isThenable(checked)
    ? Promise.resolve(checked).then((done) => then(done, next))
    : checked.issues
      ? checked
      : next(checked.value);

/** Gives `undefined` if values go out as they are. What a client would misread is logged, since such routes do serve. */
export function compileOutgoing(schema: Schema, { name, endpoint, logger, validates }: Setting): Outgoing | undefined {
  const warn = (message: string, at?: readonly string[]): void => logger.warn({ endpoint: name, at }, message);
  const isDecoded = endpoint.alwaysEncode ?? endpoint.contract.alwaysEncode ?? false;
  const codecs = codecsOf(schema);
  const { transforms, unclearCodecs } = roundTripFaultsOf(schema);
  if (unclearCodecs.length > 0 && !isDecoded) warn(WARNINGS.unclearCodecs, unclearCodecs);
  if (!validates) return codecs && ((value) => unchecked(codecs, value, isDecoded));
  if (transforms.length > 0) warn(WARNINGS.transforms, transforms);

  const shortcut = shortcutFor(schema, { isSent: true });
  const forwards: Outgoing = (value) => shortcut(value) ?? schema['~standard'].validate(value);
  if (codecs) {
    const onSentDecoded = unclearCodecs.length > 0 ? undefined : () => warn(WARNINGS.sentDecoded);
    return encoding(schema as ZodSchema, codecs, isDecoded, onSentDecoded);
  }
  if (stripsByItself(schema)) return forwards;
  const strip = stripperFor(schema, 'output');
  if (!strip) {
    warn(WARNINGS.unstripped);
    return forwards;
  }
  // What a transform gives is undescribed, so it must not get what it might pass on.
  const stripFirst = transforms.length > 0 ? stripperFor(schema, 'input') : undefined;
  return (value) => then(forwards(stripFirst ? stripFirst(value) : value), (valid) => ({ value: strip(valid) }));
}

/** With the check turned off, what cannot be encoded is sent as it is. */
async function unchecked(codecs: Codecs, value: unknown, isDecoded: boolean): Promise<Checked> {
  const encoded = await codecs.encode(value, isDecoded);
  return encoded.issues && !isDecoded ? { value } : encoded;
}

interface ZodSchema extends Schema {
  safeParseAsync(value: unknown, context: object): Promise<{ success: boolean; data?: unknown }>;
}

function encoding(schema: ZodSchema, codecs: Codecs, isDecoded: boolean, onSentDecoded?: () => void): Outgoing {
  const fromWire = (wire: unknown): Awaitable<Checked> =>
    then(schema['~standard'].validate(wire), (decoded) => codecs.encode(decoded, true));
  let toCompare = onSentDecoded ? RESULTS_COMPARED : 0;

  const textOf = (value: unknown): string => toJson([value], () => {});
  async function compare(decoded: unknown): Promise<void> {
    const encoded = await codecs.encode(decoded, true);
    if (toCompare-- <= 0 || encoded.issues || textOf(encoded.value) === textOf(decoded)) return;
    toCompare = 0;
    onSentDecoded?.();
  }

  return async (value, isEncoded) => {
    if (isEncoded) return fromWire(value);
    const read = isDecoded ? undefined : await schema.safeParseAsync(value, { abortEarly: true });
    if (read?.success) {
      if (toCompare > 0) await compare(read.data);
      return { value: read.data };
    }
    // One pass does it for a value that is decoded throughout. zod throws if it meets a one-way transform.
    const whole = await schema.safeParseAsync(value, { direction: 'backward' }).catch(() => undefined);
    return whole?.success ? { value: whole.data } : then(codecs.encode(value, isDecoded), fromWire);
  };
}
