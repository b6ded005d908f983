import { setTimeout } from 'node:timers/promises';
import { liveProperty, types } from '@tenon/config';
import { type Interceptor, InterceptorPriorities, interceptor } from '@tenon/core';

/** Holds each call back for as long as the setting says at that moment, to play a slow service. */
export const Delay = (key: string): Interceptor =>
  interceptor({
    name: 'Delay',
    // Outside fault tolerance and the transaction, so that a call that waits holds no connection.
    priority: InterceptorPriorities.faultTolerance - 100,
    inject: [liveProperty(key, types.duration, 0)],
    async around(call, delay) {
      if (delay() > 0) await setTimeout(delay());
      return call.proceed();
    },
  });
