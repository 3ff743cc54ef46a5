import { ENGLISH, type PageWords } from '../src/page/page-words.js';
import { layout } from './library.js';

const { locale } = layout;
const words: PageWords = { ...ENGLISH, ...layout.words };
const plurals = new Intl.PluralRules(locale);

/** One of the page's texts in pieces, with the values in their places. A value may be an element. */
export function sayWith<Value>(name: keyof PageWords, values: Readonly<Record<string, Value>>): (string | Value)[] {
  const text = words[name];
  const { count } = values as { count?: number };
  const chosen = typeof text === 'string' ? text : (text[plurals.select(count ?? 0)] ?? text.other);
  return chosen.split(/\{(\w+)\}/).map((piece, i) => {
    if (i % 2 === 0) return piece;
    return piece === 'count' && count !== undefined ? count.toLocaleString(locale) : (values[piece] ?? `{${piece}}`);
  });
}

/** One of the page's texts, with the values in their places. */
export function say(name: keyof PageWords, values: Readonly<Record<string, string | number>> = {}): string {
  return sayWith(name, values).join('');
}

/** The widgets name some of their controls in English or not at all, so those names are set after each render. */
export function nameControls(): void {
  const name = (selector: string, text: (control: HTMLElement) => string): void => {
    for (const control of document.querySelectorAll<HTMLElement>(selector)) {
      control.ariaLabel = text(control);
      if (control.title) control.title = control.ariaLabel;
    }
  };
  name('#query form, .ais-SearchBox-submit', () => say('search'));
  name('#facets .ais-SearchBox-form', (form) => form.querySelector('input')!.placeholder);
  name('.ais-SearchBox-input', (input) => (input as HTMLInputElement).placeholder);
  name('.ais-SearchBox-reset', () => say('clearSearch'));
  name('#sort select', () => say('sortBy'));
  name('.ais-CurrentRefinements-delete', (button) =>
    say('remove', { value: button.previousSibling?.textContent ?? '' }),
  );
  name('.ais-Pagination-item--page a', (link) => say('page', { count: Number(link.textContent) }));
  name('.ais-Pagination-item--previousPage a', () => say('previousPage'));
  name('.ais-Pagination-item--nextPage a', () => say('nextPage'));
  for (const unusable of document.querySelectorAll('.ais-Pagination-item--disabled')) unusable.ariaHidden = 'true';
  for (const usable of document.querySelectorAll('.ais-Pagination-item:not(.ais-Pagination-item--disabled)'))
    usable.ariaHidden = null;
}
