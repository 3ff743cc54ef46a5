export {
  ClickLog,
  type ClickLogOptions,
  type LoggedClick,
  type LoggedPage,
  type SessionChoice,
} from './feedback/click-log.js';
export { ClickModel, type BoostOptions, type ClickEstimate } from './feedback/click-model.js';
export type { Session, ShownResult } from './feedback/session.js';
export { createHandler, type Handler, type HandlerOptions } from './http/handler.js';
export { toNodeListener } from './http/node-listener.js';
export type { Limits } from './limits.js';
export type { HybridOptions, WebOptions } from './options.js';
export type { PageWords } from './page/page-words.js';
export type { PageOptions } from './page/page-options.js';
export { createPageHandler } from './page/page-handler.js';
export type * from './protocol.js';
export { RequestError } from './request-error.js';
export { createSearchClient, type SearchClientOptions } from './search-client.js';
