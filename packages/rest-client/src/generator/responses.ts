import { essenceOf, isJson } from '../media-type.js';
import { partsOf, propertiesIn, variantsOf } from './facets.js';
import { objectOf, stringOf } from './json.js';
import { chooseMedia, type Media, plainCode } from './media.js';
import type { Members, Scope } from './scope.js';
import { braces, literal, members, optionalLiteral } from './text.js';

export function responsesOf(given: unknown, outer: Scope): Members {
  const { source } = outer;
  const all = Object.entries(source.follow(given, outer.where));
  const listed = new Map(all.filter(([status]) => !status.startsWith('x-')));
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
      const isImplied = !media || (media.types.join() === 'application/json' && code !== undefined);
      result.push(['produces', isImplied ? undefined : literal(media.types)], ['response', code]);
      result.push(['status', isDefault ? undefined : status]);
    } else {
      const description = optionalLiteral(stringOf(response.description) ?? stringOf(response.summary));
      others.push([status, braces(members(Object.entries({ description, body: code })))]);
    }
  }
  return [...result, ['responses', others.length > 0 ? braces(members(others)) : undefined]];
}

function responseCode(media: Media, scope: Scope): string | undefined {
  const { source, translator, where } = scope;
  if (media.kind === 'multipart') {
    source.omit('A multipart response is given as a list of parts, and its schema is not checked.', where);
    return undefined;
  }
  if (media.kind === 'bytes' && media.types.some((type) => /^(\*|application)\/\*/.test(type))) {
    source.omit('Under a wildcard, the result is JSON, text or bytes, by the type that the service names.', where);
  }
  if (media.kind !== 'json' && media.kind !== 'events') return plainCode(media, scope);
  const schema = media.kind === 'events' ? eventDataOf(media, scope) : media.fields.schema;
  return schema === undefined ? undefined : translator.translate(schema, where).code;
}

/** A contract describes the data of one event. */
function eventDataOf({ fields }: Media, { source, where }: Scope): unknown {
  const items = partsOf(fields.schema, source).find((part) => part.items)?.items;
  const event = fields.itemSchema ?? items;
  const variants = variantsOf(event, source);
  // Before 3.2, the items of a stream were its data. Now they are whole events, whose data is text.
  const isWhole = fields.itemSchema !== undefined || source.minorVersion >= 2;
  if (!isWhole || !propertiesIn(variants).has('data')) return event ?? fields.schema;
  if (variants.some(({ oneOf, anyOf }) => oneOf ?? anyOf)) {
    source.omit('"itemSchema" has several kinds of event, and the data of any is accepted for each.', where);
  }
  const dataIn = (schemas: readonly unknown[]): unknown[] =>
    schemas.map((schema) => {
      const data = propertiesIn([...partsOf(event, source), ...partsOf(schema, source)]).get('data');
      const parts = partsOf(data, source);
      const holdsJson = parts.some(({ contentMediaType }) => isJson(essenceOf(stringOf(contentMediaType) ?? '')));
      return parts.find(({ contentSchema }) => contentSchema)?.contentSchema ?? (holdsJson || (data ?? true));
    });
  const kinds = variants.flatMap(({ oneOf, anyOf }) => [oneOf ?? anyOf ?? []].flat());
  return kinds.length > 0 ? { anyOf: dataIn(kinds) } : dataIn([event])[0];
}
