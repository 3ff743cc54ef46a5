import { expect, test } from 'vitest';
import { readNumber } from './numbers.js';

test.each(['en-US', 'en-IN', 'de-DE', 'de-CH', 'fr-FR', 'sv-SE', 'pt-BR', 'nl-NL'])(
  'reads what %s writes',
  (locale) => {
    const mark = new Intl.NumberFormat(locale).format(0.5).includes(',') ? 'comma' : 'point';
    const styles = [
      {},
      { style: 'currency', currency: 'EUR' },
      { style: 'currency', currency: 'EUR', currencySign: 'accounting' },
    ];
    for (const style of styles as Intl.NumberFormatOptions[]) {
      for (const value of [0, 0.25, -7.5, 999, 1000, -1234.56, 12345678.9]) {
        const text = new Intl.NumberFormat(locale, style).format(value);
        expect(readNumber(text)?.[mark], text).toBe(value);
      }
    }
  },
);

test.each([
  '',
  '-',
  '1,23,4',
  '1.2.3',
  '12 34',
  '--5',
  '(5',
  '5-7',
  '0x1f',
  'Infinity',
  '1e999',
  '$5€',
  '5 apples',
  '4K',
])('%j is no number', (text) => expect(readNumber(text)).toBeUndefined());
