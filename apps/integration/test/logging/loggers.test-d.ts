import type { Logger as NestLogger } from '@nestjs/common';
import { type Logger, textLogger } from '@tenon/core';
import type Bunyan from 'bunyan';
import type { ConsolaInstance } from 'consola';
import type { Logger as Log4js } from 'log4js';
import type { Logger as LogLevel } from 'loglevel';
import type { Logger as TsLog } from 'tslog';
import { expectTypeOf, it } from 'vitest';
import type { Logger as Winston } from 'winston';

it('CORE-72 the loggers fit the option', () => {
  expectTypeOf<Winston | Bunyan | TsLog<unknown> | ConsolaInstance | Log4js | LogLevel | Console>().toExtend<Logger>();
  expectTypeOf(textLogger).toBeCallableWith({} as NestLogger);
});
