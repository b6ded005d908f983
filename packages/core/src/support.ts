// What packages have in common behind their APIs. An application needs none of it.
export { onAbort } from './abort.js';
export {
  accessRuleOf,
  checkAccess,
  declaredRuleOf,
  requireAuthenticator,
  requireSoundAuth,
  restrict,
} from './access.js';
export { isThenable, LONGEST_TIMER_MS } from './async.js';
export { ByteCollector } from './byte-collector.js';
export { endpointOf } from './contract.js';
export { hasMoreValuesThan, isDeeperThan } from './data-shape.js';
export { adopterFor } from './dispatch.js';
export { messageOf } from './errors.js';
export { expressRouteOf, trackExpressRoute } from './express-route.js';
export { handlerOf, handlerRuleOf } from './handlers.js';
export { isWithin, onResponseClose, originalUrlOf, problemDocument, splitUrl } from './http.js';
export { construct } from './instantiator.js';
export { lineageOf, methodsOf, originalOf, ownMethodsOf } from './marks.js';
export { missingPackage } from './missing-package.js';
export { bytesOf, millisecondsOf, requireKnownHooks, requireKnownOptions } from './options.js';
export { jsonSchemaOf } from './schema.js';
export { showsDevPage } from './settings.js';
export { joinPaths, parseTemplate } from './template.js';
export { encodingOf, maskUrlPasswords } from './text.js';
export { nameOf } from './token.js';
export { validateInput } from './validation.js';
export { parseOpenApiYaml, withoutYamlTrace } from './yaml.js';
