import {
  ActiveConsole,
  type App,
  type Inspector,
  Inspectors,
  LogReaders,
  type LogRecord,
  ManagementRoutes,
  type Module,
  ServerFilters,
  Settings,
  TenonError,
} from '@tenon/core';
import { loggerOf, requireKnownOptions } from '@tenon/core/support';
import { createHandler, PATH } from './http/handler.js';
import { LogStore } from './logs.js';
import { quietRunner } from './quiet.js';
import { Timeline } from './timeline.js';
import { type RawSpan, TraceStore } from './traces/store.js';
import { Traffic } from './traffic.js';

/**
 * The module that serves a page at `/console`, which shows the running app and can change it. It does nothing unless
 * the `dev` profile is active, and answers only requests from this machine.
 *
 * @example
 * createApp({ modules: [config(), rest({ resources }), devConsole()] }); // start with MP_CONFIG_PROFILE=dev
 */
export function devConsole(...none: []): Module {
  const badOption = (message: string): Error => new TenonError('TENON_CONSOLE_BAD_OPTION', message);
  requireKnownOptions((none as unknown[])[0] ?? {}, [], badOption);
  return {
    name: 'console',
    declare({ app, provide, add, onStart, onStop }) {
      const isOn = (): boolean => app.get(Settings).profiles.includes('dev');
      const [traffic, timeline, traces] = [new Traffic(), new Timeline(), new TraceStore()];
      const logs = new LogStore();
      // On until the profile is known, or the warnings about the config would be missed.
      const reader = { enabled: true, read: (record: LogRecord) => logs.add(record) };

      provide(ActiveConsole, () => (isOn() ? { path: PATH } : undefined));
      add(LogReaders, () => [reader]);
      add(ServerFilters, () => (isOn() ? [traffic.filter] : []));
      add(ManagementRoutes, () => {
        if (!isOn()) return [];
        const quietly = quietRunner(app, (traceId) => traces.ignore(traceId));
        const sources = { app, traffic, timeline, traces, logs, quietly, inspectors: () => inspectorsOf(app) };
        return [{ path: PATH, handler: createHandler(sources) }];
      });
      onStart('plan', () => {
        reader.enabled = isOn();
        if (!reader.enabled) logs.clear();
      });
      onStart('check', () => {
        if (!isOn()) return;
        onStop(app.events.onAny((name, event) => timeline.add(name, event)));
        loggerOf(app, 'console').info({ path: PATH }, 'The dev console is on');
      });
      // The first look fixes the list, and a module may know only after its checks what it has to show.
      onStart('listeners', () => {
        const spans = isOn() ? inspectorsOf(app).get('spans') : undefined;
        if (spans?.watch) onStop(spans.watch((span) => traces.add(span as RawSpan)));
      });
    },
  };
}

/** By name. Namesakes are numbered, so that none hides another. */
function inspectorsOf(app: App): Map<string, Inspector> {
  const byName = new Map<string, Inspector>();
  for (const inspector of app.all(Inspectors)) {
    let { name } = inspector;
    for (let number = 2; byName.has(name); number++) name = `${inspector.name} ${number}`;
    byName.set(name, inspector);
  }
  return byName;
}
