import type { ColumnProfile } from '../infer/column-profile.js';
import type { Survey } from '../infer/survey.js';
import type { TypeEvidence } from '../infer/type-evidence.js';
import type { DateOrder } from '../values/dates.js';
import type { DecimalMark } from '../values/numbers.js';

/** The flags that say how values are written. */
export interface NotationOptions {
  readonly decimal?: DecimalMark;
  readonly dateOrder?: DateOrder;
  readonly listSeparator?: string;
}

/** The way that a column's own values prove, or else the one that the other columns of its type agree on. */
function provenWay<Way extends string>(own: TypeEvidence<Way>, all: readonly TypeEvidence<Way>[]): Way | undefined {
  const ways = new Set(all.flatMap(({ proofs }) => [...proofs.keys()]));
  return [...own.proofs.keys()].at(0) ?? (ways.size === 1 ? [...ways][0] : undefined);
}

/** A column's decimal mark, or `undefined` if nothing in the file tells. `peers` are all the columns of numbers. */
export function decimalMark(
  { numbers }: ColumnProfile,
  peers: readonly ColumnProfile[],
  { delimiter }: Survey,
): DecimalMark | undefined {
  const proven = provenWay(
    numbers,
    peers.map((peer) => peer.numbers),
  );
  // Spreadsheets put commas between cells only where the decimal mark is a point, and semicolons where it is not.
  // Elsewhere 1.234 is what any program would write, and 1,234 could be either.
  if (proven || delimiter === ';') return proven;
  return delimiter === ',' || !String(numbers.ambiguous?.value).includes(',') ? 'point' : undefined;
}

/** The order of a column's dates, or `undefined` if nothing in the file tells. `peers` are all the columns of dates. */
export function dateOrder({ dates }: ColumnProfile, peers: readonly ColumnProfile[]): DateOrder | undefined {
  const proven = provenWay(
    dates,
    peers.map((peer) => peer.dates),
  );
  // Where dates are written with dots, the day comes first.
  return proven ?? (/^\d+\./.test(String(dates.ambiguous?.value)) ? 'dmy' : undefined);
}
