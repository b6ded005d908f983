import { AccessError, type Logger } from '@tenon/core';
import { GraphQLError, type GraphQLFormattedError } from 'graphql';
import { GraphQLException } from '../errors.js';
import type { GraphQLSettings } from '../settings.js';
import { locationsOf } from './locations.js';

/** A field that fails for each item of a list must not flood the log. */
const MAX_LOGGED = 20;

/** Carries what a resolver threw past graphql-js, which would take a `path` or `nodes` on it for its own. */
export class Thrown extends Error {
  constructor(cause: unknown) {
    super('A resolver failed.', { cause });
  }
}

/** An error in the request itself, which holds nothing of the application's. */
export function describeRefusal(error: GraphQLError): GraphQLFormattedError {
  // It may quote a value of any size.
  const { message } = error;
  const short = message.length > 1000 ? `${message.slice(0, 500)} ... ${message.slice(-500)}` : message;
  const extensions = Object.keys(error.extensions).length > 0 ? error.extensions : undefined;
  return { message: short, locations: locationsOf(error) ?? error.locations, extensions };
}

/** The errors of fields as the client may see them. Those that it may not see are logged. */
export function describeFailures(
  errors: readonly GraphQLError[],
  settings: GraphQLSettings,
  logger: Logger,
  signal: AbortSignal,
): GraphQLFormattedError[] {
  const hidden = new Map<unknown, GraphQLError['path']>();
  const described = errors.map((error): GraphQLFormattedError => {
    const locations = locationsOf(error);
    // Without locations it comes from elsewhere, such as another GraphQL service, and so does its path.
    const place = locations && { locations, path: error.path };
    const original = (locations && error.originalError) || error;
    const cause = original instanceof Thrown ? original.cause : original;
    if (isAboutSchema(original) || isShown(cause, settings)) {
      return { message: (cause as Error).message, ...place, extensions: extensionsOf(cause) };
    }
    if (!hidden.has(cause) && !isAbort(cause, signal)) hidden.set(cause, place?.path);
    return { message: settings.defaultErrorMessage, ...place };
  });
  for (const [err, path] of [...hidden].slice(0, MAX_LOGGED)) logger.error({ err, path }, 'A GraphQL field failed');
  if (hidden.size > MAX_LOGGED) logger.error({ count: hidden.size - MAX_LOGGED }, 'More GraphQL fields failed');
  return described;
}

/** The two faults that graphql-js finds while it runs and that quote no result. */
function isAboutSchema(error: Error): boolean {
  if (error instanceof GraphQLError) return /^Argument "[\w.(:)]+" (of|has invalid) /.test(error.message);
  return /^Cannot return null for non-nullable field \w+\.\w+\.$/.test(error.message);
}

function isShown(error: unknown, { showErrorMessage, hideErrorMessage }: GraphQLSettings): boolean {
  if (!(error instanceof Error)) return false;
  for (let prototype = Object.getPrototypeOf(error); prototype; prototype = Object.getPrototypeOf(prototype)) {
    const name = prototype.constructor?.name;
    if (hideErrorMessage.includes(name)) return false;
    if (showErrorMessage.includes(name)) return true;
  }
  return error instanceof GraphQLException || error instanceof AccessError;
}

function extensionsOf(error: unknown): GraphQLFormattedError['extensions'] {
  if (error instanceof AccessError) return { code: error.code };
  return error instanceof GraphQLException ? error.extensions : undefined;
}

function isAbort(error: unknown, { aborted, reason }: AbortSignal): boolean {
  return aborted && (error === reason || (error as Error | undefined)?.cause === reason);
}
