export const STAGES = ['config', 'plan', 'check', 'listeners', 'connections', 'services'] as const;

/**
 * A stage of a start. They run in this order. Within a stage, no module may rely on another having run.
 *
 * - `config`: settings are loaded.
 * - `plan`: routes, policies and injection plans are compiled. Nothing is opened.
 * - `check`: what all modules planned is checked. The problems of these two stages are reported together.
 * - `listeners`: ports open, and probes answer from here on.
 * - `connections`: pools, stores and exporters open.
 * - `services`: the application's own objects are made.
 */
export type Stage = (typeof STAGES)[number];

/** An app goes through these states in order. A failed start skips `running`. */
export type AppState = 'new' | 'starting' | 'running' | 'stopping' | 'stopped';
