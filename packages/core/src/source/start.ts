import { ContractError } from '../errors.js';
import type { PostingSource, SourceSegment } from './posting-source.js';

/** A copy of a source, standing before the first document of a segment. */
export function startSource(original: PostingSource, segment: SourceSegment): PostingSource {
  const source = original.clone();
  if (typeof source?.init !== 'function' || source === original) {
    throw new ContractError(`The clone method of ${original.toString()} must give a new source.`);
  }
  let outcome: unknown;
  try {
    outcome = source.init(segment);
  } catch (cause) {
    if (!(cause instanceof TypeError && /private/i.test(cause.message))) throw cause;
    throw new ContractError(`${original.toString()} has #private fields, so it needs a clone method of its own.`, {
      cause,
    });
  }
  if (!(outcome instanceof Promise)) return source;
  throw new ContractError(`${original.toString()} has an async init, and a match cannot wait. Load its data first.`);
}
