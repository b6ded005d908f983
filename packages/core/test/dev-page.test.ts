import { createApp, Settings } from '@tenon/core';
import { showsDevPage } from '@tenon/core/support';
import { expect, it, vi } from 'vitest';

function under(stage: string, more = {}) {
  const logger = { debug() {}, info() {}, warn: vi.fn(), error() {} };
  const settings = createApp({ defaults: { 'project.stage': stage, ...more } }).get(Settings);
  return { isShown: showsDevPage(settings, 'ui.enabled', logger), warnings: logger.warn.mock.calls };
}

it.each(['prod', ' PROD ', 'prd', 'live', '"production"', 'prod-eu', 'EU_PROD2', 'ProdWest', ' '])(
  'CORE-74 the stage "%s" is production',
  (stage) => expect(under(stage)).toEqual({ isShown: false, warnings: [] }),
);

it.each(['dev', 'Development', 'UnitTest', 'systemtest', 'staging', 'qa2', 'preprod', 'pre-prod', 'NonProd'])(
  'CORE-74 the stage "%s" is not',
  (stage) => expect(under(stage)).toEqual({ isShown: true, warnings: [] }),
);

it.each(['prodution', 'delivery', 'blue'])('CORE-74 the stage "%s" is warned of, unless the key decides', (stage) => {
  expect(under(stage)).toEqual({ isShown: true, warnings: [[{ stage }, expect.stringContaining('"ui.enabled"')]] });
  expect(under(stage, { 'ui.enabled': true })).toEqual({ isShown: true, warnings: [] });
});
