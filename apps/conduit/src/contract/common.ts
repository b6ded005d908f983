import { validationResponse } from '@tenon/core';
import * as z from 'zod';

/** No database stores a NUL. Left to Tenon it gives 400, but RealWorld wants a 422 that names the field. */
export const Text = z.string().regex(/^[^\0]*$/, 'must not contain a NUL character');

export const filledText = (maxLength: number): z.ZodString => Text.trim().min(1, 'must not be empty').max(maxLength);

/** ISO text on the wire, and a `Date` at both ends. */
export const Instant = z.codec(z.iso.datetime(), z.date(), {
  decode: (text) => new Date(text),
  encode: (date) => date.toISOString(),
});

const Errors = z.object({ errors: z.object({ body: z.array(z.string()) }) }).meta({ id: 'Errors' });

/** RealWorld answers invalid input with 422 and a list of messages, such as "email: is taken". */
export const Invalid = validationResponse(422, Errors, (violations) => ({
  errors: { body: violations.map((one) => `${one.pointer.match(/[a-z]+/gi)?.at(-1) ?? one.in}: ${one.detail}`) },
}));
