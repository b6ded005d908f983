import { createApp, decorate, interceptor } from '@tenon/core';
import { adopterFor } from '@tenon/core/support';
import { expect, it } from 'vitest';

it('CORE-31 an app that was planned before the first interceptor existed is found by a borrowed method', () => {
  class Borrower {}
  const adopt = adopterFor(createApp({ name: 'shop' }), Borrower);
  adopt(new Borrower());
  class Lender {
    appName(): unknown {
      return undefined;
    }
  }
  decorate(Lender, [], { appName: [interceptor({ name: 'AppName', around: (call) => call.site.app?.name })] });

  const names = [adopt(new Borrower()), new Borrower()].map((target) => Lender.prototype.appName.call(target));

  expect(names).toEqual(['shop', undefined]);
});
