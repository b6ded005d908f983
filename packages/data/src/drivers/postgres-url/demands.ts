import type { Parameters } from './parameters.js';

export type ServerKind = 'read-write' | 'read-only' | 'primary' | 'standby';

/** What the URL asks of a server before it is used. */
export interface Demands {
  readonly channelBinding: 'disable' | 'prefer' | 'require';
  /** The ways to log in that are allowed, in libpq's words. */
  readonly methods: readonly string[];
  readonly serverKind: ServerKind | undefined;
}

const METHODS = ['password', 'md5', 'gss', 'sspi', 'scram-sha-256', 'oauth', 'none'];
const BINDINGS = { disable: 'disable', prefer: 'prefer', require: 'require' } as const;
// With one host, a preference leaves no choice.
const LIBPQ_KINDS = {
  any: undefined,
  'read-write': 'read-write',
  'read-only': 'read-only',
  primary: 'primary',
  standby: 'standby',
  'prefer-standby': undefined,
} as const;
const JDBC_KINDS = {
  any: undefined,
  primary: 'primary',
  master: 'primary',
  secondary: 'standby',
  slave: 'standby',
  preferPrimary: undefined,
  preferSecondary: undefined,
  preferSlave: undefined,
} as const;

export function demandsOf(parameters: Parameters): Demands {
  const kinds = [
    parameters.choice(LIBPQ_KINDS, 'target_session_attrs'),
    parameters.choice(JDBC_KINDS, 'targetServerType'),
  ];
  return {
    channelBinding: parameters.choice(BINDINGS, 'channel_binding', 'channelBinding') ?? 'disable',
    methods: methodsOf(parameters),
    serverKind: kinds[0] ?? kinds[1],
  };
}

function methodsOf(parameters: Parameters): string[] {
  const names = ['require_auth', 'requireAuth'];
  const listed = parameters.text(...names)?.split(/\s*,\s*/) ?? METHODS;
  if (listed.every((method) => METHODS.includes(method))) return listed;
  const others = METHODS.filter((method) => !listed.includes(`!${method}`));
  if (others.length + listed.length === METHODS.length) return others;
  parameters.ignore(names, `List some of ${METHODS.join(', ')}, with "!" before all of them or before none.`);
  return METHODS;
}
