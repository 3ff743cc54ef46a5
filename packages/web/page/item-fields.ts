import type { SearchHit } from '../src/browser.js';
import type { ShownField } from '../src/page/layout.js';
import { valuesAt, webAddress } from '../src/page/values-at.js';
import { linkOf, picturesOf, priceOf, ratingOf } from './card-parts.js';
import { byId, element } from './dom.js';
import { layout } from './library.js';
import { formatAll } from './values.js';
import { say } from './words.js';

const MOST_PICTURES = 12;
const ESCAPES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', '#39': "'" };

/** The fields to ask for as highlights, which is how the server gives the text of HTML. */
export const HTML_FIELDS = layout.stored.filter(({ means }) => means === 'html').map(({ name }) => name);

function textsOf(hit: SearchHit, field: ShownField): string[] {
  if (field.means !== 'html') return formatAll(hit, field);
  const escaped = valuesAt(hit._highlightResult, field.name).map((marked) => String(Object(marked).value));
  return escaped
    .map((text) => text.replace(/&(amp|lt|gt|quot|#39);/g, (_, name: string) => ESCAPES[name]))
    .filter(Boolean);
}

function anchor(href: string, text: string, className = ''): HTMLElement {
  return element('a', { href, className, rel: 'noreferrer nofollow' }, text);
}

function rows(hit: SearchHit, fields: readonly ShownField[]): HTMLElement[] {
  return fields.flatMap((field) => {
    const texts = textsOf(hit, field);
    if (texts.length === 0) return [];
    const values = texts.flatMap((text) => [', ', webAddress(text) ? anchor(webAddress(text)!, text) : text]).slice(1);
    const value = element('dd', { dir: 'auto' }, ...values);
    if (field.name === layout.summary) Object.assign(value, { className: 'long', tabIndex: 0 });
    return [element('dt', {}, field.label), value];
  });
}

function card(hit: SearchHit, title: string): HTMLElement[] {
  const pictures = picturesOf(hit)
    .slice(0, MOST_PICTURES)
    .map((src) => element('img', { referrerPolicy: 'no-referrer', loading: 'lazy', alt: '', src }));
  const [price, rating, link] = [priceOf(hit), ratingOf(hit), linkOf(hit)];
  const facts: HTMLElement[] = price === undefined ? [] : [element('span', { className: 'price' }, price)];
  if (rating) {
    const stars = element('span', { className: 'stars', role: 'img', ariaLabel: rating.spoken });
    stars.style.setProperty('--share', String(rating.share));
    facts.push(element('span', { className: 'rating' }, stars, `${rating.value} ${rating.votes}`));
  }
  if (link) facts.push(anchor(link.href, link.site, 'site'));
  // It scrolls sideways, so a keyboard has to be able to reach it.
  const gallery = element('div', { className: 'gallery', tabIndex: 0, role: 'img', ariaLabel: title }, ...pictures);
  return [gallery, element('p', { className: 'facts' }, ...facts)].filter((part) => part.hasChildNodes());
}

/** Fills the dialog with all that a document has. What a person would not show is folded away. */
export function showItem(hit: SearchHit): void {
  const heading = layout.stored.find(({ name }) => name === layout.heading);
  const title = (heading && textsOf(hit, heading).join(', ')) || hit.objectID;
  const fields = layout.stored.filter((field) => field !== heading);
  const [plain, technical] = [false, true].map((kind) =>
    rows(
      hit,
      fields.filter((field) => Boolean(field.technical) === kind),
    ),
  );
  const folded = element('details', {}, element('summary', {}, say('otherFields')), element('dl', {}, ...technical));
  byId('item-title').textContent = title;
  byId('item-card').replaceChildren(...card(hit, title));
  byId('item-fields').replaceChildren(element('dl', {}, ...plain), ...(technical.length > 0 ? [folded] : []));
}
