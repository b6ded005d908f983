import type { Endpoint, JsonSchema } from '@tenon/core';
import { parsedBodyOf } from '@tenon/core/support';
import { badEndpoint, type RouteOptions } from '../endpoint-options.js';
import type { Exchange } from '../exchange.js';
import { BYTES_TYPE, closestTo, FORM_TYPE, fitOf, isJson, JSON_TYPE, MULTIPART_TYPE } from '../media/media-types.js';
import type { RouteSurroundings } from '../routing/route.js';
import { unsupportedType } from '../routing/variants.js';
import { alternativesOf, describeSchema, isFileSchema, requireJson, typesOf } from '../schemas.js';
import { andThen, type Step } from '../steps.js';
import { mayHaveBody, readChunks } from './body-bytes.js';
import { compileEncoded, type EncodedParameters } from './encodings.js';
import { describeFields } from './fields.js';
import { collectParts, isTexts, readForm, splitFields } from './forms.js';
import type { HandlerInput } from './input.js';
import { parseJson, readJson, requireShallow } from './json-body.js';
import { type Part, readParts } from './multipart.js';
import { type RequestBody, requestBodyOf } from './readers.js';

const STRUCTURED_TYPES = [JSON_TYPE, FORM_TYPE, MULTIPART_TYPE];
const isStructured = (type: string): boolean => isJson(type) || STRUCTURED_TYPES.includes(type);

/** What a schema wants of a body whose media type has no structure. */
function kindOf(root: JsonSchema): 'file' | 'text' | 'structure' | undefined {
  const alternatives = alternativesOf(root, root);
  if (alternatives.some(isFileSchema)) return 'file';
  const types = alternatives.flatMap(typesOf);
  return types.includes('string') ? 'text' : types.length > 0 ? 'structure' : undefined;
}

/** The step that gives the handler's input its body. */
export function compileBody(
  where: string,
  endpoint: Endpoint,
  consumed: readonly string[],
  options: RouteOptions,
  { settings, readers, converters, logger }: RouteSurroundings,
): Step {
  const { maxBodySize = settings.maxBodySize, bodyAs, encoded, types } = options;
  const reading =
    (read: (body: RequestBody, exchange: Exchange) => unknown): Step =>
    (exchange) =>
      andThen(read(requestBodyOf(exchange, maxBodySize), exchange), (value): undefined => {
        (exchange.input as HandlerInput).body = value;
      });
  const partsOf = ({ type }: RequestBody, exchange: Exchange): AsyncIterable<Part> =>
    readParts(type, () => readChunks(exchange, maxBodySize), settings.maxFields);

  const described = endpoint.body ? describeSchema('body', endpoint.body) : {};
  if (types?.body && (bodyAs || !(consumed.includes(FORM_TYPE) || consumed.includes(MULTIPART_TYPE)))) {
    throw badEndpoint('"server.types.body" is for the fields of a form, and this endpoint collects none.');
  }
  if (bodyAs) return reading(bodyAs === 'parts' ? partsOf : (body) => body[bodyAs]());
  const isBuiltIn = (type: string): boolean => !closestTo(type, readers);
  if (endpoint.body && consumed.some((type) => isJson(type) && isBuiltIn(type))) {
    requireJson('body', endpoint.body, ['input']);
  }

  const kind = kindOf(described);
  function fieldsFor(type: string, parse?: (text: string) => unknown): EncodedParameters | undefined {
    const isTaken = consumed.some((range) => fitOf(range, type) > 0);
    if (!isTaken || !isBuiltIn(type) || kind === 'text' || kind === 'file') return undefined;
    const { body: schema } = endpoint;
    const isOptional = schema && !consumed.includes(type);
    if (isOptional && !alternativesOf(described, described).flatMap(typesOf).includes('object')) return undefined;
    const encodings = endpoint.encoding?.body;
    const takesJson = parse !== undefined;
    const fields = schema && { where, member: 'body', schema, declared: types?.body, takesJson, encodings };
    const rules = { converters, parseJson: parse, encodings, maxDepth: settings.maxDepth };
    try {
      return compileEncoded('body', fields ? describeFields(fields, logger) : {}, rules, types?.body);
    } catch (error) {
      // A wildcard promises no form, so a schema that a form cannot carry is left to the other types.
      if (isOptional) return undefined;
      throw error;
    }
  }
  const formFields = fieldsFor(FORM_TYPE);
  const partFields = fieldsFor(MULTIPART_TYPE, (text) => parseJson(text, settings.maxDepth));
  if (
    endpoint.encoding?.body &&
    !consumed.some((range) => fitOf(range, FORM_TYPE) + fitOf(range, MULTIPART_TYPE) > 0)
  ) {
    throw badEndpoint('"encoding.body" is for the fields of a form. Add a form or multipart type to "consumes".');
  }
  const needsStructure = kind === 'structure' || (kind !== 'text' && consumed.every(isStructured));
  const refuse = (): never => {
    const forms = [...(formFields ? [FORM_TYPE] : []), ...(partFields ? [MULTIPART_TYPE] : [])];
    const readable = [JSON_TYPE, ...forms, ...readers.map(({ range }) => range), ...consumed.filter(isJson)];
    const usable = readable.filter((type) => consumed.some((range) => fitOf(range, type) > 0));
    throw unsupportedType(usable.length > 0 ? usable : consumed);
  };

  const parsedEarlier = reading((_, { request, bodyType, violations }) => {
    const body = parsedBodyOf(request);
    if (isJson(bodyType) && !(body instanceof Uint8Array)) requireShallow(body, settings.maxDepth);
    return bodyType === FORM_TYPE && formFields && isTexts(body)
      ? formFields.convert(splitFields(body, formFields), violations)
      : body;
  });
  const form =
    formFields &&
    reading(async (body, exchange) =>
      formFields.convert(await readForm(body, exchange, formFields, encoded), exchange.violations),
    );
  const multipart =
    partFields &&
    reading(async (body, exchange) =>
      partFields.convert(await collectParts(partsOf(body, exchange), partFields), exchange.violations),
    );
  const plain = reading(async (body, { bodyType, request }) => {
    if (needsStructure) {
      // Only reading shows whether a chunked body without a type is empty.
      const isUnknown = bodyType === undefined && request.headers['content-length'] === undefined;
      return isUnknown && (await body.bytes()).length === 0 ? undefined : refuse();
    }
    if (kind === 'file') return new File([await body.bytes()], '', { type: body.type });
    if (kind === 'text' && bodyType === undefined && consumed.every(isJson)) refuse();
    return kind === 'text' || bodyType?.startsWith('text/') ? body.text() : body.bytes();
  });

  return (exchange) => {
    const { request, bodyType } = exchange;
    if (bodyType === undefined && !mayHaveBody(request)) return undefined;
    if (request.readableEnded) return parsedEarlier(exchange);
    const reader = readers.length > 0 ? closestTo(bodyType ?? BYTES_TYPE, readers)?.reader : undefined;
    if (reader) return reading((body) => reader.read(body))(exchange);
    if (isJson(bodyType) && kind !== 'file') return readJson(exchange, maxBodySize);
    return ((bodyType === FORM_TYPE && form) || (bodyType === MULTIPART_TYPE && multipart) || plain)(exchange);
  };
}
