import type { TraceState } from '@opentelemetry/api';

type Member = readonly [key: string, value: string];

const KEY = /^[a-z\d][a-z\d_*/@-]{0,255}$/;
/** Printable ASCII but for `,` and `=`, with no space at the end. */
const VALUE = /^[ -+\--<>-~]{1,256}(?<! )$/;
const MOST_MEMBERS = 32;
const LONGEST_HEADER = 512;
const LONG_MEMBER = 128;

const isValid = ([key, value]: Member): boolean => KEY.test(key) && VALUE.test(value);

/** Level 2 of W3C Trace Context. The SDK's drops keys that it allows, and keeps parts of a malformed header. */
class Members implements TraceState {
  readonly #members: readonly Member[];

  constructor(members: readonly Member[]) {
    this.#members = members;
  }

  get(key: string): string | undefined {
    return this.#members.find(([name]) => name === key)?.[1];
  }

  set(key: string, value: string): TraceState {
    const member: Member = [key, value];
    return isValid(member) ? new Members([member, ...this.#without(key)].slice(0, MOST_MEMBERS)) : this;
  }

  unset(key: string): TraceState {
    return new Members(this.#without(key));
  }

  serialize(): string {
    const texts = this.#members.map((member) => member.join('='));
    while (texts.join().length > LONGEST_HEADER) {
      // The last long one goes, or else the very last.
      const index = texts.findLastIndex(({ length }) => length > LONG_MEMBER);
      texts.splice(index, 1);
    }
    return texts.join();
  }

  #without(key: string): Member[] {
    return this.#members.filter(([name]) => name !== key);
  }
}

function memberOf(text: string): Member {
  const equals = text.indexOf('=');
  return equals < 0 ? [text, ''] : [text.slice(0, equals), text.slice(equals + 1)];
}

/** A header that is empty or malformed gives none. Of two members with one key, the first is the newer. */
export function parseTraceState(header: string): TraceState | undefined {
  const texts = header.split(',').flatMap((text) => text.trim() || []);
  if (texts.length === 0 || texts.length > MOST_MEMBERS) return undefined;
  const members = texts.map(memberOf);
  if (!members.every(isValid)) return undefined;
  return new Members(members.filter(([key], index) => members.findIndex(([name]) => name === key) === index));
}
