import { essenceOf } from '../media-type.js';
import { isObject, type Json, listOf, objectOf, stringOf } from './document.js';
import { depthOf, type Scope } from './parameters.js';
import { FILE_SCHEMA, typesOf } from './schemas.js';
import { braces, literal, members, optionalLiteral } from './text.js';

type Members = [member: string, code: string | undefined][];

/** The kinds of media type, the best first. */
const KINDS = {
  // Spring publishes JSON under the wildcard.
  json: /^(application\/json|[^/]+\/[^*]+\+json|(\*|application)\/\*(\+json)?)$/,
  form: /^application\/x-www-form-urlencoded$/,
  multipart: /^multipart\/form-data$/,
  events: /^text\/event-stream$/,
  text: /^text\//,
  bytes: /^/,
};

interface Media {
  readonly type: string;
  readonly kind: string;
  readonly schema: unknown;
  readonly encoding: Json;
}

/** A contract has one schema for a body, so of several media types, the one that the client handles best is kept. */
function chooseMedia(content: unknown, { source, where }: Scope): Media | undefined {
  const offered = Object.entries(objectOf(content)).map(([type, media]) => {
    const essence = essenceOf(type);
    const rank = Object.values(KINDS).findIndex((pattern) => pattern.test(essence));
    const kind = Object.keys(KINDS)[rank] ?? 'bytes';
    const { schema, encoding } = objectOf(media);
    const isBinary = source.follow(schema, where).format === 'binary';
    const isWildcard = kind === 'json' && type.includes('*');
    return {
      type: isWildcard && !isBinary ? 'application/json' : type,
      kind: isWildcard && isBinary ? 'bytes' : kind,
      schema,
      encoding: objectOf(encoding),
      rank: essence === 'application/json' ? -1 : rank,
    };
  });
  const [best, ...others] = offered.sort((a, b) => a.rank - b.rank);
  for (const { type } of others.filter((other) => other.type !== best?.type)) {
    source.omit('Only one media type is used, and these are not.', `${where}: ${type}`);
  }
  return best;
}

/** The schema of a body that is neither JSON nor a form, if one holds for what the client sends or gives. */
function plainCode({ kind, schema, type }: Media, { source, translator, where }: Scope): string | undefined {
  const target = source.follow(schema, where);
  const isString = typesOf(target).join() === 'string';
  if (!isString && Object.keys(target).length > 0 && target.format !== 'binary') {
    source.omit('The client has no reader or writer for this type, so the body is text or bytes.', `${where}: ${type}`);
  }
  if (kind !== 'text') return undefined;
  return isString ? translator.translate(schema, where).code : 'z.string()';
}

export function requestOf(given: unknown, outer: Scope): Members {
  const scope = { ...outer, where: `${outer.where} body` };
  const { source, translator, where } = scope;
  const body = source.follow(given, where);
  const media = chooseMedia(body.content, scope);
  if (!media) return [];
  const isForm = media.kind === 'form' || media.kind === 'multipart';
  if (isForm) checkForm(media, scope);
  const schema = media.kind === 'multipart' ? withFiles(media.schema ?? { type: 'object' }, scope, 0) : media.schema;
  const code = isForm || media.kind === 'json' ? translator.translate(schema, where).code : plainCode(media, scope);
  return [
    ['consumes', media.type === 'application/json' ? undefined : literal([media.type])],
    ['body', code && (body.required === true ? code : `${code}.optional()`)],
  ];
}

function checkForm({ schema, encoding, kind }: Media, { source, where }: Scope): void {
  for (const [name, property] of Object.entries(objectOf(source.follow(schema, where).properties))) {
    const { style = 'form', explode = true, headers } = objectOf(encoding[name]);
    if (depthOf(property, source) === 'nested' || style !== 'form' || !explode || headers) {
      const reason = `The structure or encoding of a ${kind} field is not passed on: only plain values and lists are.`;
      source.omit(reason, `${where}.${name}`);
    }
  }
}

/** Binary strings are files only in a multipart body, so its schema is copied and not shared. */
function withFiles(given: unknown, scope: Scope, level: number, seen: readonly unknown[] = []): unknown {
  const ref = objectOf(given).$ref;
  if (!isObject(given) || (ref && seen.includes(ref))) return given;
  const schema = scope.source.follow(given, scope.where);
  const isEncoded = schema.contentEncoding !== undefined && schema.contentEncoding !== 'binary';
  const isUntyped = typesOf(schema).length === 0 && schema.contentMediaType !== undefined;
  if (level > 0 && !isEncoded && (schema.format === 'binary' || isUntyped)) return FILE_SCHEMA;

  let hasFile = false;
  const visit = (part: unknown, depth: number): unknown => {
    const copy = withFiles(part, scope, depth, [...seen, ref]);
    hasFile ||= copy !== part;
    return copy;
  };
  const copy = { ...schema };
  for (const keyword of ['allOf', 'anyOf', 'oneOf'].filter((word) => schema[word])) {
    copy[keyword] = listOf(schema[keyword]).map((part) => visit(part, level));
  }
  if (level === 1 && schema.items) copy.items = visit(schema.items, 2);
  if (level === 0 && schema.properties) {
    const properties = Object.entries(objectOf(schema.properties));
    copy.properties = Object.fromEntries(properties.map(([name, property]) => [name, visit(property, 1)]));
  }
  return hasFile ? copy : given;
}

export function responsesOf(given: unknown, outer: Scope): Members {
  const { source } = outer;
  const listed = new Map(Object.entries(objectOf(given)).filter(([status]) => !status.startsWith('x-')));
  const success = [...listed.keys()].find((status) => /^2/.test(status)) ?? (listed.size === 1 ? 'default' : undefined);
  const result: Members = [];
  const others: Members = [];
  for (const [status, item] of listed) {
    const scope = { ...outer, where: `${outer.where} ${status}` };
    const isExact = /^[1-5]\d\d$/.test(status);
    if (!isExact && status !== success) {
      source.omit(
        'A contract has no default or range of statuses. An error still holds its body, untyped.',
        scope.where,
      );
      continue;
    }
    const response = source.follow(item, scope.where);
    for (const member of ['headers', 'links'].filter((name) => Object.keys(objectOf(response[name])).length > 0)) {
      source.omit(`A contract does not describe the ${member} of a response.`, scope.where);
    }
    const media = chooseMedia(response.content, scope);
    const code = media && responseCode(media, scope);
    if (status === success) {
      const isDefault = !isExact || status === (media ? '200' : '204');
      const isImplied = !media || (media.type === 'application/json' && code !== undefined);
      result.push(['produces', isImplied ? undefined : literal([media.type])], ['response', code]);
      result.push(['status', isDefault ? undefined : status]);
    } else {
      const description = optionalLiteral(stringOf(response.description));
      others.push([status, braces(members(Object.entries({ description, body: code })))]);
    }
  }
  return [...result, ['responses', others.length > 0 ? braces(members(others)) : undefined]];
}

function responseCode(media: Media, scope: Scope): string | undefined {
  const { source, translator, where } = scope;
  if (media.kind !== 'json' && media.kind !== 'events') return plainCode(media, scope);
  if (media.schema === undefined) return undefined;
  // OpenAPI describes a stream as the list of its events, and a contract describes one.
  const items = media.kind === 'events' ? source.follow(media.schema, where).items : undefined;
  return translator.translate(items ?? media.schema, where).code;
}
