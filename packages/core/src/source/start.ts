import { ContractError } from '../errors.js';
import type { PostingSource, SourceFrequency, SourceSegment } from './posting-source.js';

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

/** How many live documents a source lists in a segment, by its own word if it gives one. */
export function liveFrequency(original: PostingSource, segment: SourceSegment, liveCount: number): SourceFrequency {
  if (!original.frequencyBounds) return { lower: 0, estimate: liveCount / 2, upper: liveCount };
  const { size } = segment;
  const { lower, estimate, upper } = { ...startSource(original, segment).frequencyBounds?.() } as SourceFrequency;
  const isOrdered = lower >= 0 && estimate >= lower && upper >= estimate && size >= upper;
  if (!(isOrdered && Number.isInteger(lower) && Number.isInteger(upper))) {
    throw new ContractError(
      `${original.toString()} gave the frequencies ${lower}, ${estimate} and ${upper}. They must rise from lower to upper, which are whole numbers from 0 to ${size}.`,
    );
  }
  return {
    lower: Math.max(0, lower - (size - liveCount)),
    estimate: estimate * (liveCount / (size || 1)),
    upper: Math.min(upper, liveCount),
  };
}
