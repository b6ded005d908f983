import type { Template } from '../expression-syntax.js';

/** The part of a file between two separators, or all of it. */
export interface Document {
  readonly line: number;
  readonly values: Map<string, string>;
  /** The keys of YAML's sequences, with their lengths. */
  readonly sequences?: ReadonlyMap<string, number>;
  /** The keys that YAML sets to null. */
  readonly nulls?: readonly string[];
  /** The listed key, for each that was written in another way. */
  readonly respelled?: ReadonlyMap<string, string>;
  /** For `.env`: how each value is to be expanded. */
  readonly templates?: ReadonlyMap<string, Template>;
}

/** What a parser is told. */
export interface Reading {
  /** The names of the environment's variables. */
  readonly variables: ReadonlySet<string>;
  /** For a line that was accepted, but that its author may have meant otherwise. */
  doubt(line: number, message: string): void;
}
