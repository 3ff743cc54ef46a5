// An invented book list, with the many ids and counts that catalogue sites export.
import { Random } from '../../support/random.js';
import { csvOf } from './csv.js';

const FIRST = ['Silent', 'Last', 'Glass', 'Winter', 'Salt', 'Hidden', 'Paper', 'Northern', 'Burning', 'Midnight'];
const SECOND = ['Harbour', 'Orchard', 'Garden', 'Letters', 'Kingdom', 'River', 'Atlas', 'Lighthouse'];
const AUTHORS = [
  'Ada Lindqvist',
  'Tomás Ferreira',
  'Mei Okada',
  'Ruth Adeyemi',
  'Jonas Müller',
  'Priya Nair',
  'Colm Devane',
  'Inès Moreau',
];
const HEROES = [
  'A retired cartographer',
  'A young translator',
  'The keeper of a failing hotel',
  'A disgraced detective',
  'An apprentice clockmaker',
];
const PLOTS = [
  'returns to the island of her childhood',
  'inherits a house full of maps',
  'follows a stranger across the frozen north',
  'finds a diary that predicts the tides',
];
const ENDS = [
  'and learns what the village agreed to forget.',
  'as the war draws closer.',
  'and must choose between two families.',
];
const INKS = ['#23395b', '#7a2e2e', '#2f5d50', '#4b3869', '#9a5b13', '#1f2a30'];

/** The cover at a path such as `/covers/Salt-River.svg`. */
export function bookCover(path: string): string | undefined {
  const [, first, second] = /^\/covers\/([A-Za-z]+)-([A-Za-z]+)\.svg$/.exec(path) ?? [];
  if (!first) return undefined;
  const n = FIRST.indexOf(first) + 3 * SECOND.indexOf(second);
  const art = `<circle cx="${20 + (n % 5) * 6}" cy="66" r="13" fill="#f2c879"/><path d="M0 78q16-${6 + (n % 9)} 33 0t33-2v24H0z" opacity=".45"/>`;
  const words = ['THE', first, second].map(
    (word, i) => `<text x="33" y="${16 + i * 12}" font-size="${i === 0 ? 6 : 10}">${word}</text>`,
  );
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 66 100"><path d="M0 0h66v100H0z" fill="${INKS[n % INKS.length]}"/>${art}<g fill="#fff" font-family="serif" text-anchor="middle">${words.join('')}</g></svg>`;
}

/** The export, with its covers at `origin`. */
export function booksExport(origin: string): string {
  const random = new Random(11);
  const titles = random.shuffle(FIRST.flatMap((first) => SECOND.map((second) => [first, second])));
  return csvOf(
    titles.map(([first, second], i) => ({
      book_id: i + 1,
      work_id: random.int(1_000_000, 9_999_999),
      isbn13: `9.78${random.int(100_000_000, 999_999_999)}e+12`,
      authors: random.sample(AUTHORS, random.chance(0.15) ? 2 : 1).join(', '),
      original_publication_year: `${random.int(1958, 2024)}.0`,
      original_title: `${first} ${second}`,
      title: `The ${first} ${second}`,
      description: `${random.pick(HEROES)} ${random.pick(PLOTS)}, ${random.pick(ENDS)}`,
      genre: random.pick(['Mystery', 'Historical', 'Fantasy', 'Literary']),
      language_code: random.pick(['eng', 'eng', 'eng', 'spa', 'ger']),
      average_rating: random.int(310, 480) / 100,
      ratings_count: random.int(200, 900_000),
      work_text_reviews_count: random.int(10, 9000),
      ...Object.fromEntries([1, 2, 3, 4, 5].map((stars) => [`ratings_${stars}`, random.int(10, 90_000)])),
      small_image_url: `${origin}/covers/small.svg?${i}`,
      image_url: `${origin}/covers/${first}-${second}.svg`,
    })),
  );
}
