import type { Class } from '../module/token.js';
import { coverMethods } from './dispatch.js';
import { standInForClass } from './marks.js';

/**
 * A proxy of the class that extends its interceptors to each subclass, as the first instance of that is made. The
 * language tells a class of its subclasses in no other way, and a subclass need not have a decorator or an app.
 */
export function coveringSubclasses(type: Class): Class {
  const covered = new WeakSet<object>();
  const proxy: Class = new Proxy(type, {
    construct(_type, args, made) {
      if (!covered.has(made)) {
        // Not sooner, since a caller of `decorate` may drop the proxy and go on with the class.
        if (type.prototype.constructor === type) Reflect.set(type.prototype, 'constructor', proxy);
        coverMethods(made as Class);
        covered.add(made);
      }
      return Reflect.construct(type, args, made);
    },
  });
  standInForClass(proxy, type);
  return proxy;
}
