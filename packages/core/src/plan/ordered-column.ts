import { compareValues } from '../document/value.js';
import { InvalidArgumentError } from '../errors.js';
import type { ValueRangeNode } from '../query/node.js';
import type { Column, Comparator } from '../segment/column.js';
import type { SegmentView } from '../segment/reading/segment-view.js';
import type { Loader } from '../store/loader.js';

const MOST_COLLATORS = 64;
const collators = new Map<string, Comparator>();

/** The order of values, with strings by a locale's collation if one is named. */
export function comparatorFor(locale: string | undefined): Comparator {
  if (locale === undefined) return compareValues;
  const known = collators.get(locale);
  if (known) return known;
  let collator: Intl.Collator;
  try {
    collator = new Intl.Collator(locale);
  } catch (cause) {
    throw new InvalidArgumentError(`${JSON.stringify(locale)} is not a locale. Use a tag such as 'sv' or 'de-AT'.`, {
      cause,
    });
  }
  const compare: Comparator = (a, b) =>
    typeof a === 'string' && typeof b === 'string' ? collator.compare(a, b) : compareValues(a, b);
  if (collators.size === MOST_COLLATORS) collators.clear();
  collators.set(locale, compare);
  return compare;
}

/** The ordinals of the values in a range: from the first number up to the second. */
export function ordinalsIn(
  column: Column,
  { begin, end, excludeBegin, excludeEnd, locale }: Omit<ValueRangeNode, 'kind' | 'slot'>,
): readonly [number, number] {
  const compare = comparatorFor(locale);
  return [
    begin === undefined ? 0 : column[excludeBegin ? 'countUpTo' : 'countBelow'](begin, compare),
    end === undefined ? column.values.length : column[excludeEnd ? 'countBelow' : 'countUpTo'](end, compare),
  ];
}

/** A column in a locale's order, with all of each document's values or only one. */
export function orderedColumn(
  view: SegmentView,
  name: string,
  { locale, keep }: { locale: string | undefined; keep: 'all' | 'lowest' | 'highest' },
  loader: Loader,
): Column | undefined {
  const column = view.column(name, loader);
  if (!column || (locale === undefined && (keep === 'all' || !column.starts))) return column;
  const memo = (view.patches?.slots.has(name) ? view.derived : view.segment.derived).columns;
  const key = `~${keep} ${locale ?? ''} ${name}`;
  const cached = memo.get(key);
  if (cached) return cached;
  const ordered = locale === undefined ? column : column.reordered(comparatorFor(locale));
  const kept = keep === 'all' ? ordered : ordered.single(keep);
  return memo.set(key, kept, kept.bytes);
}
