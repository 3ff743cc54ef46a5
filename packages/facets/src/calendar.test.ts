import { expect, test } from 'vitest';
import { Random } from '../../../test/support/random.js';
import { spiesOn } from '../../../test/support/spies.js';
import { calendarRanges, type CalendarOptions } from './calendar.js';

const periods = async (dates: string[], options?: CalendarOptions) =>
  calendarRanges((await spiesOn([dates.map(Date.parse)]))[0], options);
const labels = async (dates: string[], options?: CalendarOptions) =>
  (await periods(dates, options)).map(({ label }) => label);

test.each([
  ['hour', '2024-02-29T18:00', '2024-02-29T18:00Z', '2024-02-29T19:00Z'],
  ['day', '2024-02-29', '2024-02-29', '2024-03-01'],
  ['week', '2024-02-26', '2024-02-26', '2024-03-04'],
  ['month', '2024-02', '2024-02-01', '2024-03-01'],
  ['quarter', '2024-Q1', '2024-01-01', '2024-04-01'],
  ['year', '2024', '2024-01-01', '2025-01-01'],
] as const)('a whole %s in UTC', async (interval, label, start, end) => {
  expect(await periods(['2024-02-29T18:30Z'], { interval })).toEqual([
    { label, min: Date.parse(start), max: Date.parse(end) - 1 },
  ]);
});

test('the unit follows the span of the dates', async () => {
  expect(await labels(['2024-03-01'])).toEqual(['2024-03-01']);
  expect(await labels(['2024-03-01', '2024-03-09'])).toEqual(['2024-03-01', '2024-03-09']);
  expect(await labels(['2024-03-01', '2024-11-09'])).toEqual(['2024-03', '2024-11']);
  expect(await labels(['2015-03-01', '2024-11-09'])).toEqual(['2015', '2024']);
  expect(await labels(['1937-09-21', '1954-07-29', '2024-11-09'])).toEqual(['1930–1939', '1950–1959', '2020–2029']);
});

test('a day whose midnight was skipped starts when the clocks jumped', async () => {
  expect(await periods(['2018-11-04T12:00Z'], { interval: 'day', timeZone: 'America/Sao_Paulo' })).toEqual([
    { label: '2018-11-04', min: Date.parse('2018-11-04T01:00-02:00'), max: Date.parse('2018-11-05T00:00-02:00') - 1 },
  ]);
});

test.each(['Europe/Oslo', 'America/Havana', 'Asia/Kathmandu', 'Pacific/Apia', 'Australia/Lord_Howe'])(
  'days in %s are those of Intl',
  async (timeZone) => {
    const random = new Random(2);
    const { format } = new Intl.DateTimeFormat('sv', { timeZone });
    const instants = random.array(1500, () => random.int(Date.parse('2011-02-01'), Date.parse('2012-02-01')));
    const days = calendarRanges((await spiesOn([instants]))[0], { interval: 'day', timeZone });
    expect(days.map(({ label }) => label)).toEqual([...new Set(instants.map((instant) => format(instant)))].sort());
    for (const { min, max, label } of days) {
      expect([min - 1, min, max, max + 1].map((instant) => format(instant) === label)).toEqual([
        false,
        true,
        true,
        false,
      ]);
    }
  },
);

test('the first and last dates that JavaScript has are held', async () => {
  const [spy] = await spiesOn([[-8.64e15, -1, 8.64e15]]);
  for (const options of [{}, { interval: 'year' }, { interval: 'day', timeZone: 'Asia/Tokyo' }] as const) {
    const ranges = calendarRanges(spy, options);
    expect([ranges[0].min, ranges.at(-1)?.max]).toEqual([-8.64e15, 8.64e15]);
  }
});

test('an unknown zone is refused', async () => {
  await expect(periods(['2024-01-01'], { timeZone: 'Mars/Olympus' })).rejects.toThrow(/Mars\/Olympus/);
});
