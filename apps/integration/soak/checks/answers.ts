import type { Evidence } from '../evidence.js';
import { describe, grouped, type Verdict } from './verdict.js';

export function checkAnswers({ exchanges, limits }: Evidence): Verdict {
  const problems = exchanges.flatMap((exchange) => {
    const { outcome, ms, detail } = exchange;
    if (outcome === 'hung' || ms > limits.answerMs) return `${describe(exchange)}: no answer in ${limits.answerMs} ms`;
    return outcome === 'unclean' ? `${describe(exchange)}: ${detail}` : [];
  });
  if (exchanges.length === 0) problems.push('No request was sent.');

  const outcomes = [...grouped(exchanges, ({ outcome }) => outcome)].map(([name, { length }]) => `${length} ${name}`);
  const slowest = exchanges.reduce((most, { ms }) => Math.max(most, ms), 0);
  return {
    claim: 'Every request gets an answer or a clean refusal in bounded time',
    figures: `${exchanges.length} requests: ${outcomes.join(', ')}; the slowest took ${slowest.toFixed(0)} ms of ${limits.answerMs} allowed`,
    problems,
  };
}
