// A policy's parameters have a table of their own, which knows units and levels. This gives their keys the usual form.
import { keyTable } from '@tenon/core/support';
import { parametersOf } from '../../../../packages/fault-tolerance/src/policy/keys.js';
import { POLICY_NAMES, type PolicyName } from '../../../../packages/fault-tolerance/src/policy/policy.js';

const row = (key: string, about: string, shownDefault = '') => [key, { type: String, about, shownDefault }] as const;

function shown(value: unknown) {
  if (Array.isArray(value)) return 'Nothing';
  return value === 'everything' ? 'Everything' : value === null ? '' : `\`${value}\``;
}

function rowsOf(policy: PolicyName) {
  const parameters = parametersOf(policy).filter(([, { fromText }]) => fromText);
  return [
    row(`${policy}/enabled`, `\`false\` switches ${policy} off.`, '`true`'),
    ...parameters.flatMap(([name, { byDefault, expected, unitKey }]) => [
      row(
        `${policy}/${name}`,
        `Sets ${policy}'s \`${name}\`, which must be ${expected}.`,
        shown(unitKey ? `${byDefault}ms` : byDefault),
      ),
      ...(unitKey
        ? [row(`${policy}/${unitKey}`, `Gives the unit of a bare number in \`${name}\`, from \`NANOS\` to \`DAYS\`.`)]
        : []),
    ]),
  ];
}

export const POLICIES = keyTable(
  '',
  Object.fromEntries([
    ...POLICY_NAMES.flatMap(rowsOf),
    row(
      'smallrye.faulttolerance.<owner>.<policy>.<parameter>',
      "Each of these keys also has [SmallRye's spelling](docs/keys.md#smallryes-spelling).",
    ),
  ]),
);
