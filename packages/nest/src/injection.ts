import { createRequire } from 'node:module';
import { schemaOf, type Model } from 'xapling';

/** A model, or the name of an index. */
type Index = Model<object> | string;
type Injection = PropertyDecorator & ParameterDecorator;

/** The name of the index that a model or a name stands for. */
export function indexName(index: Index): string {
  return typeof index === 'string' ? index : typeof index === 'function' ? schemaOf(index).name : index.name;
}

function inject(token: string): Injection {
  return (createRequire(import.meta.url)('@nestjs/common') as { Inject(token: string): Injection }).Inject(token);
}

/** The token of an index's `SearchConnection`, for `module.get` and for replacing it in a test. */
export function searchToken(index: Index): string {
  return `SearchConnection<${indexName(index)}>`;
}

/** The token of an index's `IndexerConnection`. */
export function indexerToken(index: Index): string {
  return `IndexerConnection<${indexName(index)}>`;
}

/** The token of an index's `TableSync`. */
export function syncToken(index: Index): string {
  return `TableSync<${indexName(index)}>`;
}

/**
 * Injects the `SearchConnection` of a model that `XaplingModule.forFeature` lists.
 *
 * @example
 * constructor(@InjectSearch(Book) private readonly books: SearchConnection<Book>) {}
 */
export function InjectSearch(index: Index): Injection {
  return inject(searchToken(index));
}

/** Injects the `IndexerConnection` of a model that `XaplingModule.forFeature` lists. */
export function InjectIndexer(index: Index): Injection {
  return inject(indexerToken(index));
}

/** Injects the `TableSync` of a model that `XaplingModule.forFeature` lists with `sync`. */
export function InjectSync(index: Index): Injection {
  return inject(syncToken(index));
}
