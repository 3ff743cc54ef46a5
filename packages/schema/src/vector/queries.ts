import { InvalidArgumentError, Query } from 'xapling/core';
import { describeValue, optionReader, vectorFault } from 'xapling/core/internal';
import { FieldUsageError } from '../model/errors.js';
import type { Field } from '../model/field.js';

/** The options of `queryVector`. */
export interface VectorQueryOptions {
  /** How many neighbours match. The default is 100, or as many as it takes to fill the page that is asked for. */
  readonly k?: number | undefined;
  /** Compares every vector, where a large index would otherwise be searched approximately. */
  readonly exact?: boolean | undefined;
}

/** The options of `queryHybrid`. */
export interface HybridQueryOptions {
  /** The second query's share of the weight, from 0 to 1: 0.2 by default. */
  readonly ratio?: number | undefined;
}

const readVectorOptions = optionReader<VectorQueryOptions>('queryVector', { k: 0, exact: 0 });
const readHybridOptions = optionReader<HybridQueryOptions>('queryHybrid', { ratio: 0 });

/** Builds the query of `queryVector`. */
export function vectorQuery({ name, vector }: Field, target: unknown, given: VectorQueryOptions | undefined): Query {
  const { k, exact } = readVectorOptions(given);
  if (!vector) throw new FieldUsageError(name, `"${name}" holds no vectors. Declare it with @Vector() or VECTOR.`);
  const options = { ...vector.space, k: k ?? undefined, exact: exact ?? undefined };
  if (typeof target === 'string') return Query.vector({ ...options, texts: target.trim() === '' ? [] : [target] });
  const fault = vectorFault(target, vector.space);
  if (fault) throw new InvalidArgumentError(`The vector to search "${name}" by ${fault}.`);
  return Query.vector({ ...options, vectors: [target as ArrayLike<number>] });
}

/** Builds the query of `queryHybrid`. A query without a share takes no part, so it brings no matches either. */
export function hybridQuery(words: Query, vector: Query, given: HybridQueryOptions | undefined): Query {
  const ratio = readHybridOptions(given).ratio ?? 0.2;
  if (typeof ratio !== 'number' || !(ratio >= 0 && ratio <= 1)) {
    throw new InvalidArgumentError(`ratio is a number from 0 to 1, not ${describeValue(ratio)}.`);
  }
  if (ratio === 0 || ratio === 1) return Query.hybrid([ratio === 0 ? words : vector], { shares: [1] });
  return Query.hybrid([words, vector], { shares: [1 - ratio, ratio] });
}
