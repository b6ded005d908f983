import type { App } from '../module/module.js';
import { type Marker, marker } from './marks.js';

/** What `@Gauge` leaves on a method. A module that exports metrics finds it here, also in an app without `metrics()`. */
export interface GaugeMark {
  readonly options: unknown;
  /** Registers all the marked gauges of an app. Call it while planning; only the first call has an effect. */
  registerAll(app: App): void;
}

/** The marks that `@Gauge` leaves, for each module that exports metrics. */
export const GaugeMarks: Marker<GaugeMark> = /* @__PURE__ */ marker('@Gauge', 'metrics');
