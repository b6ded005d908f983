/**
 * The stages of a start, in order. Within a stage, no module may rely on another having run.
 *
 * - `config`: settings are loaded.
 * - `plan`: routes, policies and injection plans are compiled. Nothing is opened.
 * - `check`: what all modules planned is judged. The problems of these two stages are reported together.
 * - `listeners`: ports open, and probes answer from here on.
 * - `connections`: pools, stores and exporters open.
 * - `services`: the application's own objects are made.
 */
export const STAGES = ['config', 'plan', 'check', 'listeners', 'connections', 'services'] as const;
export type Stage = (typeof STAGES)[number];

export type AppState = 'new' | 'starting' | 'running' | 'stopping' | 'stopped';
