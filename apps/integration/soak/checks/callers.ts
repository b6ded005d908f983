import type { Evidence, Exchange, LogLine } from '../evidence.js';
import { describe, grouped, type Verdict } from './verdict.js';

/**
 * The demo's audit trail is a request-scoped bean. It notes the caller when it is made, collects the request's changes,
 * and logs both under the request's span. So each of its lines shows all three, and they must belong together.
 */
export function checkCallers({ exchanges, logs, rows }: Evidence): Verdict {
  const problems = exchanges
    .filter(({ outcome }) => outcome === 'foreign')
    .map((it) => `${describe(it)}: ${it.detail}`);
  const audits = logs.filter(({ msg }) => msg === 'Employees changed');
  const byTrace = grouped(audits, ({ trace_id }) => trace_id);
  const ids = new Map(rows.map(({ name, id }) => [name, id]));

  function isOwn({ call: { write, caller }, createdId }: Exchange, { by, changes = [] }: LogLine): boolean {
    if (!write || write.action === 'forbidden' || by !== caller || changes.length !== 1) return false;
    const id = write.id ?? createdId ?? ids.get(write.values.name);
    return changes[0]?.id === id && changes[0]?.action === (write.action === 'remove' ? 'removed' : 'saved');
  }

  for (const exchange of exchanges) {
    const { call, outcome, isLogged, traceId } = exchange;
    const lines = byTrace.get(traceId) ?? [];
    byTrace.delete(traceId);
    const isDue = isLogged && outcome === 'served' && call.write && call.write.action !== 'forbidden';
    if (lines.length > 1 || (isDue && lines.length === 0) || !lines.every((line) => isOwn(exchange, line))) {
      problems.push(`${describe(exchange)} has the audit lines ${JSON.stringify(lines)}`);
    }
  }
  for (const line of [...byTrace.values()].flat())
    problems.push(`No request has the audit line ${JSON.stringify(line)}`);
  if (audits.length === 0) problems.push('No audit line was logged.');

  return {
    claim: "No request sees another's caller or scope",
    figures: `${audits.length} audit lines of ${new Set(audits.map(({ by }) => by)).size} callers, and every answer, compared with their requests; ${problems.length} wrong`,
    problems,
  };
}
