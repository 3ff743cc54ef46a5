import { afterEach, describe, expect, test, vi } from 'vitest';
import { spanInWords } from './date-words.js';

/** A Sunday, the last day of a long month, and the day on which Europe's clocks go forward. */
const NOW = Date.parse('2024-03-31T01:30Z');

function span(text: string, timeZone?: string): string | undefined {
  const found = spanInWords(text, NOW, timeZone);
  const show = (instant: number) => new Date(instant).toISOString().replace(/(T00:00)?:00.000Z/, '');
  return found && (found.first === found.last ? show(found.first) : `${show(found.first)} ${show(found.last + 1)}`);
}

afterEach(() => vi.unstubAllEnvs());

describe.each(['UTC', 'Europe/London', 'Pacific/Kiritimati', 'America/Los_Angeles'])('on a machine in %s', (zone) => {
  test.each<[string, string | undefined, string?]>([
    ['today', '2024-03-31 2024-04-01'],
    ['Yesterday', '2024-03-30 2024-03-31'],
    ['yesterday', '2024-03-29T04:00 2024-03-30T04:00', 'America/New_York'],
    ['today', '2024-03-30T23:00 2024-03-31T22:00', 'Europe/Oslo'],
    ['now', '2024-03-31T01:30'],
    ['11 hours ago', '2024-03-30T14:30'],
    ['today 1:30am', '2024-03-31T01:30'],
    ['yesterday 5pm', '2024-03-30T16:00', 'Europe/Oslo'],
    ['yesterday 5pm EST', '2024-03-30T22:00', 'Europe/Oslo'],
    ['monday', '2024-03-25 2024-03-26'],
    ['last_friday', '2024-03-29 2024-03-30'],
    ['this week', '2024-03-25 2024-04-01'],
    ['last week', '2024-03-18 2024-03-25'],
    ['last month', '2024-02-01 2024-03-01'],
    ['1 month ago', '2024-02-29 2024-03-01'],
    ['2 years ago', '2022-03-31 2022-04-01'],
    ['last year', '2023-01-01 2024-01-01'],
    ['this year', '2024-01-01 2025-01-01'],
    ['last 3 days', '2024-03-28 2024-03-31T01:30:00.001Z'],
    ['march', '2024-03-01 2024-04-01'],
    ['last march', '2023-03-01 2023-04-01'],
    ['last february', '2024-02-01 2024-03-01'],
    ['next february', '2025-02-01 2025-03-01'],
    ['april', '2023-04-01 2023-05-01'],
    ['3 december', '2023-12-03 2023-12-04'],
    ['march to may 2020', '2020-03-01 2020-06-01'],
    ['2020/03/31', '2020-03-31 2020-04-01'],
    ['yesterday or so', undefined],
    ['999999999 years ago', undefined],
    ['soon', undefined],
  ])('%s is %s', (text, expected, timeZone) => {
    vi.stubEnv('TZ', zone);
    expect(span(text, timeZone)).toBe(expected);
  });
});
