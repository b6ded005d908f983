import { parse, type Settings } from '@tenon/core';
import { LONGEST_TIMER_MS, millisecondsOf, type SettingsSource, settingsTable, variableOf } from '@tenon/core/support';
import { type Build, optionOf } from '../build.js';
import { badOption } from '../errors.js';
import { checkMembers } from '../options.js';
import { checked, checkFlag } from '../settings.js';

const AUTH_METHODS = ['client_secret_basic', 'client_secret_post'] as const;

function checkText(given: unknown): string {
  if (typeof given === 'string' && given.trim()) return given.trim();
  throw badOption('It must be text that is not blank.');
}

function checkUrl(given: unknown): URL {
  const url = URL.parse(String(given));
  if (url && /^https?:$/.test(url.protocol) && !url.username && !url.password && !url.hash) return url;
  throw badOption('It must be an absolute https URL, with no user, password or fragment.');
}

function checkScope(given: unknown): string {
  return [given]
    .flat()
    .flatMap((item) => checkText(item).match(/[^\s,]+/g) ?? [])
    .join(' ');
}

function checkMethod(given: unknown): (typeof AUTH_METHODS)[number] {
  const method = AUTH_METHODS.find((known) => known === given);
  if (method) return method;
  throw badOption(`It must be ${AUTH_METHODS.join(' or ')}.`);
}

function checkTime(given: unknown): number {
  const value = millisecondsOf(given);
  if (value > 0 && value <= LONGEST_TIMER_MS) return Math.ceil(value);
  throw badOption("It must be milliseconds or a duration such as '2s', above 0 and up to 24 days.");
}

export const OAUTH2 = settingsTable('<contract>/mp-rest/', {
  issuer: {
    key: 'oauth2.issuer',
    ...checked(checkUrl),
    about: "The URL of the client's OAuth2 provider, whose OpenID Connect document names the token endpoint.",
  },
  tokenUrl: {
    key: 'oauth2.tokenUrl',
    ...checked(checkUrl),
    about: "The URL of the OAuth2 provider's token endpoint. Set either this or `issuer`.",
  },
  clientId: {
    key: 'oauth2.clientId',
    ...checked(checkText),
    about: 'The name under which the OAuth2 provider knows the client.',
  },
  clientSecret: {
    key: 'oauth2.clientSecret',
    ...checked(checkText),
    about: "The client's password at the OAuth2 provider.",
  },
  scope: {
    key: 'oauth2.scope',
    ...checked(checkScope),
    about: 'The OAuth2 scopes to ask for, separated by spaces or commas.',
  },
  audience: { key: 'oauth2.audience', ...checked(checkText), about: 'The `audience` parameter of the token request.' },
  resource: {
    key: 'oauth2.resource',
    ...checked(checkText),
    about: 'The `resource` parameter of the token request (RFC 8707).',
  },
  authMethod: {
    key: 'oauth2.authMethod',
    ...checked(checkMethod),
    shownDefault: "Basic, unless the provider's document offers only the form",
    about:
      '`client_secret_basic` sends the secret in a header, and `client_secret_post` sends it in the body of the token request.',
  },
  refreshBefore: {
    key: 'oauth2.refreshBefore',
    ...checked(checkTime),
    default: '1m',
    about:
      'How long before a token expires the next one is fetched. A token is never renewed in the first half of its lifetime.',
  },
  timeout: {
    key: 'oauth2.timeout',
    ...checked(checkTime),
    default: '10s',
    about: 'How long the provider may take to give a token, discovery included.',
  },
  trustStore: {
    key: 'oauth2.trustStore',
    ...checked((given) => (given instanceof URL ? given.href : checkText(given))),
    shownDefault: "Node's roots",
    about:
      "A PEM file of the certificates to trust when calling the OAuth2 provider. The client's other stores are not used for that.",
  },
  allowHttp: {
    key: 'oauth2.allowHttp',
    type: parse.boolean,
    option: checkFlag,
    default: false,
    about:
      '`true` lets the secret travel over plain HTTP to a provider that is not on loopback, as inside a service mesh.',
  },
});

type Row = keyof typeof OAUTH2.rows;
const ROWS = Object.keys(OAUTH2.rows) as Row[];

export type OAuth2Settings = Omit<ReturnType<typeof OAUTH2.read>, 'issuer' | 'tokenUrl'> & {
  readonly clientId: string;
  readonly clientSecret: string;
  /** The issuer if `discovers`, and else the token endpoint. */
  readonly url: URL;
  readonly discovers: boolean;
  /** The key or the option that a problem names. */
  nameOf(row: Row): string;
};

const isLoopback = ({ hostname }: URL): boolean => /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);

/** Whether nobody on the way to `url` could read the secret. A provider elsewhere cannot point at this machine. */
export function isSafe(url: URL, settings: Pick<OAuth2Settings, 'url' | 'allowHttp'>): boolean {
  if (url.protocol !== 'http:') return url.protocol === 'https:';
  return settings.allowHttp || (isLoopback(url) && isLoopback(settings.url));
}

/** Gives `undefined` if no key or option asks for a token, or if a problem was noted that leaves none to get. */
export function oauth2SettingsOf(build: Build): OAuth2Settings | undefined {
  const { config, problems, app } = build;
  const options = build.options.oauth2;
  const optionName = (name: string): string => optionOf(build, `oauth2.${name}`);
  const source: SettingsSource = { ...config, options, optionName, skipsHiddenOptions: true };
  refuseUnknownKeys(build);
  const hasKey = (row: Row): boolean => OAUTH2.keyOf(row, source) !== undefined;
  const hasOption = (row: Row): boolean => options?.[row] !== undefined;
  if (options === undefined && !ROWS.some(hasKey)) return undefined;

  problems.attempt(optionOf(build, 'oauth2'), () => checkMembers(options, [...OAUTH2.options, 'logger']));
  const nameOf = (row: Row): string =>
    OAUTH2.keyOf(row, source) ?? (app && !hasOption(row) ? OAUTH2.keysOf(row, source)[0] : optionName(row));
  const note = (row: Row, message: string): void => problems.addError(nameOf(row), badOption(message));
  const set = OAUTH2.read(source);
  for (const row of ['clientId', 'clientSecret'] as const) {
    if (!hasKey(row) && !hasOption(row)) note(row, 'It is not set, and the client needs it to get a token.');
  }

  // A provider from the settings replaces the one in code, whichever way each is given.
  const ways = ['issuer', 'tokenUrl'] as const;
  const [way, rival] = ways.filter(ways.some(hasKey) ? hasKey : hasOption);
  if (!way) note('issuer', `There is no provider to ask for a token. Set this or ${nameOf('tokenUrl')}.`);
  else if (rival) note(way, `There are two providers. Set either this or ${nameOf(rival)}.`);
  const url = way && set[way];
  if (way && url && !isSafe(url, { ...set, url })) {
    note(way, `Plain HTTP would show the secret to the network. Use https, or set ${nameOf('allowHttp')} to true.`);
  }
  const { clientId, clientSecret } = set;
  if (!url || !clientId || !clientSecret) return undefined;
  return { ...set, clientId, clientSecret, url, discovers: way === 'issuer', nameOf };
}

/** With a misspelt key, calls would go out without a token, or with one of the wrong scope. */
function refuseUnknownKeys({ config, problems }: Build): void {
  // An environment variable is listed under another spelling than its key.
  const starts = (config.prefixes ?? []).map((prefix) => variableOf(`${prefix}oauth2.`));
  const known = new Map(ROWS.flatMap((row) => OAUTH2.keysOf(row, config)).map((key) => [variableOf(key), key]));
  const settings = config.settings as Settings | undefined;
  const isSet = (key: string): boolean => problems.attempt(key, () => settings?.get(key)) !== undefined;
  const reported = new Set<string>();
  for (const key of settings?.keys() ?? []) {
    const variable = variableOf(key);
    if (!starts.some((start) => variable.startsWith(start)) || reported.has(variable) || !isSet(key)) continue;
    const meant = known.get(variable);
    if (meant && isSet(meant)) continue;
    reported.add(variable);
    const near = [...known].find(([one]) => one.replaceAll('_', '') === variable.replaceAll('_', ''));
    const fix = near
      ? `Did you mean ${near[1]} (as a variable, ${near[0]})?`
      : `After "oauth2." there are: ${ROWS.join(', ')}.`;
    problems.addError(key, badOption(`There is no such key. ${fix}`));
  }
}
