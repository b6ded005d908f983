import { type App, type AppOptions, createApp } from '@tenon/core';
import { onTestFinished } from 'vitest';

export async function started(options: AppOptions): Promise<App> {
  const app = createApp(options);
  onTestFinished(() => app.stop());
  await app.start();
  return app;
}
