// A Nest module that opens, injects and closes Xapling's connections. Nest is known by its shapes, and is loaded only
// by the decorators.

export { indexerToken, InjectIndexer, InjectSearch, InjectSync, searchToken, syncToken } from './injection.js';
export type { AsyncRootOptions, Feature, FeatureOptions, RootOptions } from './options.js';
export { XaplingModule, type NestDynamicModule } from './xapling-module.js';
