import type { Logger } from '../context/logger.js';
import { parse } from '../parse.js';
import { readSetting, type Settings } from '../ports/settings.js';

const PRODUCTION = /\b(prod|production|productive|prd|live)\b/;
const NEGATED_PRODUCTION = /\b(pre|non|not|no) ?(prod|production|prd|live)\b/;
const BEFORE_PRODUCTION =
  /\b(dev|develop|development|local|(unit|system|integration)?test|testing|ci|qa|uat|sit|int|integration|acceptance|stage|staging|stg|sandbox|preview|demo)\b/;

/**
 * Whether a page for developers exists: as its key says, else under `dev` or a `project.stage` that is not production.
 * `logger` is warned of a stage that turns the page on only because its name is unknown.
 */
export function showsDevPage(settings: Settings, enabledKey: string, logger?: Logger): boolean {
  const enabled = readSetting(settings, enabledKey, parse.boolean);
  if (enabled !== undefined) return enabled;
  if (settings.profiles.includes('dev')) return true;
  const stage = settings.get('project.stage')?.trim();
  if (!stage) return false;

  const words = wordsOf(stage);
  if (NEGATED_PRODUCTION.test(words)) return true;
  if (PRODUCTION.test(words)) return false;
  if (!BEFORE_PRODUCTION.test(words)) {
    const fix = `Set "${enabledKey}" to true or false, or "project.stage" to production`;
    logger?.warn({ stage }, `A page for developers is on, since "project.stage" does not name production. ${fix}`);
  }
  return true;
}

/** Gives `prod eu` for `ProdEU`, `prod-eu` and `PROD_EU1`. */
function wordsOf(name: string): string {
  return name
    .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
    .toLowerCase()
    .replace(/[^a-z]+/g, ' ');
}
