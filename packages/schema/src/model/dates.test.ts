import { afterEach, describe, expect, it, vi } from 'vitest';
import { dateSpan } from './dates.js';

afterEach(() => vi.unstubAllEnvs());

const shown = (text: string, zone?: string) => {
  const span = dateSpan(text, zone);
  return span && [span.first, span.last].map((instant) => new Date(instant).toISOString());
};

describe.each(['UTC', 'America/Sao_Paulo', 'Pacific/Kiritimati'])('on a machine in %s', (machineZone) => {
  it.each([
    ['2024', undefined, '2024-01-01T00:00:00.000Z', '2024-12-31T23:59:59.999Z'],
    ['2024-02', undefined, '2024-02-01T00:00:00.000Z', '2024-02-29T23:59:59.999Z'],
    ['20240229', undefined, '2024-02-29T00:00:00.000Z', '2024-02-29T23:59:59.999Z'],
    ['0099-12-31', undefined, '0099-12-31T00:00:00.000Z', '0099-12-31T23:59:59.999Z'],
    ['2018-11-04', undefined, '2018-11-04T00:00:00.000Z', '2018-11-04T23:59:59.999Z'],
    // A day of 23 hours, and one whose midnight never happened.
    ['2024-03-31', 'Europe/Oslo', '2024-03-30T23:00:00.000Z', '2024-03-31T21:59:59.999Z'],
    ['2018-11-04', 'America/Sao_Paulo', '2018-11-04T03:00:00.000Z', '2018-11-05T01:59:59.999Z'],
    ['2024-01-01T00:30+02:00', 'Asia/Tokyo', '2023-12-31T22:30:00.000Z', '2023-12-31T22:30:00.000Z'],
    ['2024-01-01 09:00:00', 'Asia/Tokyo', '2024-01-01T00:00:00.000Z', '2024-01-01T00:00:00.000Z'],
    ['2024-01-01T09:00:01.25', undefined, '2024-01-01T09:00:01.250Z', '2024-01-01T09:00:01.250Z'],
  ])('reads %s in the zone %s', (text, zone, first, last) => {
    vi.stubEnv('TZ', machineZone);
    expect(shown(text, zone)).toEqual([first, last]);
  });
});

it.each(['', '24', '2023-02-29', '20230229', '2024-13', '2024-00', '2024-01-01T25:00', '01/02/2024', 'March 2024'])(
  'finds no date in %j, in any zone',
  (text) => {
    expect(dateSpan(text)).toBeUndefined();
    expect(dateSpan(text, 'Europe/Oslo')).toBeUndefined();
  },
);
