import { ClosenessPostingSource, InvalidArgumentError, Query, type Place } from 'xapling/core';
import { checkPlace, optionReader } from 'xapling/core/internal';
import { FieldUsageError } from '../model/errors.js';
import type { Field } from '../model/field.js';

/** The options of `queryNear`. */
export interface NearOptions {
  /** The distance at which the weight is a half: in the field's own unit, in milliseconds for dates, or in metres. */
  readonly scale: number;
}

const readNearOptions = optionReader<NearOptions>('queryNear', { scale: 0 });

/** What `queryNear` returns. A day, month or year is whole: every instant in it is at a distance of 0. */
export function nearQuery(field: Field, origin: unknown, options: NearOptions): Query {
  const { name, geo, type, slot } = field;
  if (!geo && !(field.hasValues && (type === 'number' || type === 'date'))) {
    throw new FieldUsageError(name, `"${name}" has no distances. Declare it as a SORTABLE number or date, or as GEO.`);
  }
  const { scale } = readNearOptions(options);
  if (scale === undefined) {
    throw new InvalidArgumentError(
      `queryNear needs the distance at which "${name}" weighs a half, as in { scale: 5 }.`,
    );
  }
  if (geo)
    return Query.source(new ClosenessPostingSource(slot, { origin: checkPlace('The origin', origin as Place), scale }));
  const { first, last } = field.span(origin) as { first: number; last: number };
  return Query.source(new ClosenessPostingSource(slot, { origin: first === last ? first : [first, last], scale }));
}
