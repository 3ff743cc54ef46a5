// What a card and the dialog both show of a document, beside its text.
import { valuesAt, webAddress } from '../src/page/values-at.js';
import { layout } from './library.js';
import { formatMoney, formatNumber } from './values.js';
import { say } from './words.js';

function addressesAt(record: object, name: string | undefined): string[] {
  return name === undefined ? [] : [...new Set(valuesAt(record, name).flatMap((value) => webAddress(value) ?? []))];
}

export function picturesOf(record: object): string[] {
  return addressesAt(record, layout.picture);
}

/** The document's own page, with the name of its site. */
export function linkOf(record: object): { href: string; site: string } | undefined {
  const href = addressesAt(record, layout.link).at(0);
  return href === undefined ? undefined : { href, site: new URL(href).hostname.replace(/^www\./, '') };
}

/** The price, or the lowest of several. */
export function priceOf(record: object): string | undefined {
  const { price, currency } = layout;
  const values = price === undefined ? [] : valuesAt(record, price);
  const amounts = values.filter((value) => typeof value === 'number');
  if (amounts.length === 0) return values.length > 0 ? String(values[0]) : undefined;
  const own = currency && 'field' in currency ? valuesAt(record, currency.field).at(0) : undefined;
  const lowest = formatMoney(Math.min(...amounts), typeof own === 'string' ? own : undefined);
  return new Set(amounts).size > 1 ? say('priceFrom', { price: lowest }) : lowest;
}

/** A rating as it is shown: the share of the stars to fill, the number, what to read aloud, and the number of votes. */
export interface Rating {
  readonly share: number;
  readonly value: string;
  readonly spoken: string;
  readonly votes: string;
}

export function ratingOf(record: object): Rating | undefined {
  const { rating, locale } = layout;
  const given = rating && valuesAt(record, rating.name).at(0);
  if (!rating || typeof given !== 'number') return undefined;
  const votes = rating.votes === undefined ? undefined : valuesAt(record, rating.votes).at(0);
  // Exports write 0 for what nobody has rated.
  if (votes === 0 || (given === 0 && votes === undefined)) return undefined;
  const value = formatNumber(Math.round(given * 100) / 100);
  return {
    share: Math.max(0, Math.min(1, given / rating.best)),
    value,
    spoken: say('rated', { rating: value, best: rating.best }),
    votes: typeof votes === 'number' ? `(${votes.toLocaleString(locale, { notation: 'compact' })})` : '',
  };
}

/** A picture that cannot be loaded leaves its frame empty, and not a broken icon. */
export function hideBrokenPictures(): void {
  const follow = ({ target, type }: Event): void => {
    if (target instanceof HTMLImageElement) target.classList.toggle('broken', type === 'error');
  };
  for (const type of ['error', 'load']) document.addEventListener(type, follow, true);
}
