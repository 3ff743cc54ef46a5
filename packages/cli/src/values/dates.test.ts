import { expect, test } from 'vitest';
import { dateFromNumber, readDate } from './dates.js';

test.each(['en-US', 'en-GB', 'de-DE', 'fr-FR', 'es-ES', 'it-IT', 'nl-NL', 'sv-SE', 'ja-JP'])(
  'reads what %s writes',
  (locale) => {
    for (const dateStyle of ['short', 'medium', 'long'] as const) {
      const format = new Intl.DateTimeFormat(locale, { dateStyle, timeZone: 'UTC' });
      for (let month = 0; month < 12; month++) {
        const date = new Date(Date.UTC(2024, month, 2 + month * 2));
        const text = format.format(date);
        expect(readDate(text)?.[locale === 'en-US' ? 'mdy' : 'dmy'], text).toBe(date.toISOString().slice(0, 10));
      }
    }
  },
);

test.each(['2023-02-29', '13/13/2024', '2024-01-01 25:00', '1 Foo 2024', '12:30', '2024', '1.2.10', '555-12-1234'])(
  '%j is no date',
  (text) => expect(readDate(text)).toBeUndefined(),
);

test.each([
  [1999, '1999'],
  [45292.75, '2024-01-01T18:00:00'],
  [20240131, '2024-01-31'],
  [1704067200, '2024-01-01T00:00:00.000Z'],
  [1704067200001, '2024-01-01T00:00:00.001Z'],
  [7, undefined],
])('the number %d is the date %s', (value, iso) => expect(dateFromNumber(value)?.iso).toBe(iso));
