import { optionReader } from 'xapling/core/internal';
import { indexerToken, indexName, searchToken, syncToken } from './injection.js';
import { OpenIndexes, type OpenConnections, type NamedFeature } from './open-indexes.js';
import type { AsyncRootOptions, Feature, FeatureOptions, RootOptions } from './options.js';

/** Nest's `DynamicModule`, known by its shape. */
export interface NestDynamicModule {
  module: new () => object;
  global?: boolean;
  /* eslint-disable @typescript-eslint/no-explicit-any -- only `any` fits Nest's types without importing them. */
  imports?: any[];
  providers: any[];
  exports: any[];
  /* eslint-enable @typescript-eslint/no-explicit-any */
}

const readRootOptions = optionReader<RootOptions>('XaplingModule', { target: 0, schema: 0, refresh: 0 });
const readAsyncOptions = optionReader<AsyncRootOptions>('forRootAsync', { imports: 0, inject: 0, useFactory: 0 });
const readFeatureOptions = optionReader<FeatureOptions>('forFeature', {
  model: 0,
  name: 0,
  indexer: 0,
  search: 0,
  sync: 0,
});

/** Nest's error for a missing provider quotes its token, so the token says what to do. */
const ROOT = 'XaplingModule.forRoot()';

function named(feature: Feature): NamedFeature {
  const options = typeof feature === 'object' && 'model' in feature ? readFeatureOptions(feature) : { model: feature };
  return { ...options, name: (options as FeatureOptions).name ?? indexName(options.model!) } as NamedFeature;
}

function providersOf(feature: NamedFeature): { provide: string }[] {
  const provider = (provide: string, part: keyof OpenConnections): { provide: string; [key: string]: unknown } => ({
    provide,
    inject: [ROOT],
    useFactory: async (indexes: OpenIndexes) => (await indexes.connectionsOf(feature))[part],
  });
  return [
    provider(searchToken(feature.name), 'search'),
    ...(feature.indexer === false ? [] : [provider(indexerToken(feature.name), 'indexer')]),
    ...(feature.sync ? [provider(syncToken(feature.name), 'sync')] : []),
  ];
}

/**
 * Opens the connections of each index when the application starts, and closes them when it closes.
 *
 * @example
 * imports: [
 *   XaplingModule.forRootAsync({ inject: [DataSource], useFactory: (db: DataSource) => ({ target: fromTypeorm(db) }) }),
 *   XaplingModule.forFeature([Book]),
 * ]
 */
export class XaplingModule {
  /** Says where the indexes are, for the whole application. */
  static forRoot(options: RootOptions): NestDynamicModule {
    return XaplingModule.forRootAsync({ useFactory: () => options });
  }

  /** `forRoot` with options that come from other providers, such as an ORM's handle. */
  static forRootAsync(options: AsyncRootOptions): NestDynamicModule {
    const { imports = [], inject = [], useFactory } = readAsyncOptions(options) as AsyncRootOptions;
    const open = async (...injected: never[]): Promise<OpenIndexes> =>
      new OpenIndexes(readRootOptions(await useFactory(...injected)) as RootOptions);
    const providers = [{ provide: ROOT, inject, useFactory: open }];
    return { module: XaplingModule, global: true, imports: [...imports], providers, exports: [ROOT] };
  }

  /** Lets a module inject the connections of these models. */
  static forFeature(features: readonly Feature[]): NestDynamicModule {
    const providers = features.map(named).flatMap(providersOf);
    return { module: XaplingModule, providers, exports: providers.map(({ provide }) => provide) };
  }
}
