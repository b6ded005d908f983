import { parse } from '../parse.js';
import { readSetting, type Settings } from '../ports/settings.js';

/** Whether a page for developers exists: as its key says, else under `dev` or a `project.stage` but `production`. */
export function showsDevPage(settings: Settings, enabledKey: string): boolean {
  const stage = settings.get('project.stage')?.trim().toLowerCase() ?? 'production';
  return (
    readSetting(settings, enabledKey, parse.boolean) ?? (settings.profiles.includes('dev') || stage !== 'production')
  );
}
