// What packages have in common behind their APIs. An application needs none of it.

export type { CommitOutcome, PolicyAttempt, ServedRequest } from './context/call-context.js';
export { watchFallbacks } from './context/fallbacks.js';
export { loggerOf } from './context/logger.js';
export { adaptLogger } from './context/other-loggers.js';
export { processDemand } from './context/process-demand.js';
export {
  currentRequestWatcher,
  type RequestEnd,
  type RequestWatcher,
  type WatchedRequest,
  withRequestWatcher,
} from './context/request-watcher.js';
export { checkAccess, declaredRuleOf } from './contract/access.js';
export { endpointOf } from './contract/endpoint.js';
export { joinPaths, parseTemplate } from './contract/template.js';
export { messageOf } from './errors.js';
export { problemDocument } from './http/problem.js';
export { isWithin, originalUrlOf, splitUrl } from './http/request.js';
export { RateLimited } from './http/server-points.js';
export { adopterFor } from './interception/dispatch.js';
export { acceptingDraft } from './interception/draft-decorators.js';
export { type GaugeMark, GaugeMarks } from './interception/gauge-marks.js';
export { callWithGuest, interceptorsOf } from './interception/guest.js';
export { construct } from './interception/instantiator.js';
export { lineageOf, methodsOf, originalOf, ownMethodsOf } from './interception/marks.js';
export { accessRuleOf, restrict } from './interceptors/restrict.js';
export { withAsyncDispose } from './module/dispose.js';
export { nameOf } from './module/token.js';
export { isPlainObject, requireKnownHooks, requireKnownOptions } from './options.js';
export { requireAuthenticator, requireSoundAuth } from './ports/authenticator.js';
export { variableOf } from './ports/settings.js';
export { sharedStateFor } from './ports/shared-state.js';
export { onAbort, untilAborted } from './support/abort.js';
export { bytesOf, millisecondsOf } from './support/amounts.js';
export { isThenable, LONGEST_TIMER_MS } from './support/async.js';
export { ByteCollector } from './support/byte-collector.js';
export { type Codecs, codecsOf } from './support/codecs.js';
export { expandCollections } from './support/collections.js';
export { hasMoreValuesThan, isDeeperThan } from './support/data-shape.js';
export { type Dependencies, type DependencyValues, planDependencies } from './support/dependencies.js';
export { showsDevPage } from './support/dev-page.js';
export { expressRouteOf, trackExpressRoute } from './support/edge/express-route.js';
export { forwardedOf, peerAddressOf, schemeOf } from './support/edge/forwarded.js';
export { attachUpgradeHandler, takeUpgrades, type UpgradingServer } from './support/edge/host-upgrades.js';
export { nodePairOf } from './support/edge/node-pair.js';
export { compileTemplate, type Template } from './support/edge/path-template.js';
export { problemOf } from './support/edge/refusal.js';
export { collectBody, parsedBodyOf } from './support/edge/request-body.js';
export { onResponseClose, wasDelivered } from './support/edge/response-close.js';
export { SocketGate } from './support/edge/socket-gate.js';
export type { CloseCause, OpenLink as SocketLink } from './support/edge/socket-link.js';
export { type SocketLimitOptions, type SocketLimits, socketSettings } from './support/edge/socket-settings.js';
export { headersWithToken } from './support/edge/socket-token.js';
export { handlerOf, handlerRuleOf } from './support/handlers.js';
export { followReference, jsonSchemaOf } from './support/json-schema.js';
export { missingPackage } from './support/missing-package.js';
export { type PeerRange, peerMismatch } from './support/peer-version.js';
export { propertyLines } from './support/property-lines.js';
export { maskSecrets, soundsSecret } from './support/secrets.js';
export {
  keyTable,
  type Setting,
  type SettingsSource,
  type SettingsTable,
  settingsTable,
} from './support/settings-table.js';
export * from './support/shared-state/index.js';
export { stripperFor, stripsByItself } from './support/strip.js';
export { encodingOf, maskUrlPasswords } from './support/text.js';
export { validateInput } from './support/validation.js';
export { parseOpenApiYaml, withoutYamlTrace } from './support/yaml.js';
