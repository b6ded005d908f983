import { chromium } from 'playwright-core';
import { onTestFinished, type TestContext } from 'vitest';
import { requireProgram } from './installed.js';

/** A page in Chromium for the running test. */
export async function openPage(test: TestContext) {
  const executablePath = requireProgram(test, process.env.CHROMIUM_PATH ?? 'chromium', 'chromium');
  const browser = await chromium.launch({ executablePath, args: ['--disable-quic'] });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  page.setDefaultTimeout(60_000);
  return page;
}
