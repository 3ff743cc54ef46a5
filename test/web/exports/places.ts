// An invented list of places to visit, with coordinates, slugs and no pictures.
import { Random } from '../../support/random.js';
import { csvOf } from './csv.js';

const TOWNS = [
  ['Bergen', 'NO', 60.39, 5.32],
  ['Porto', 'PT', 41.15, -8.61],
  ['Kraków', 'PL', 50.06, 19.94],
  ['Ghent', 'BE', 51.05, 3.72],
  ['Tromsø', 'NO', 69.65, 18.96],
  ['Málaga', 'ES', 36.72, -4.42],
] as const;
const NAMES = ['Old Harbour', 'Weavers’', 'North Gate', 'Riverside', 'Lantern'];
const KINDS = {
  Museum: 'Ship models, maps and everyday things from five centuries, shown in a former warehouse.',
  Garden: 'Terraces of roses and fruit trees, with a glasshouse and a view over the roofs.',
  Market: 'Fish, cheese and flowers under an iron roof, busiest on Saturday mornings.',
  Baths: 'Warm pools and a steam room in a tiled hall, open until late in winter.',
};

/** The export. The address of its first place is a script, as a hostile file's might be. */
export function placesExport(): string {
  const random = new Random(3);
  const places = TOWNS.flatMap((town) =>
    Object.entries(KINDS).flatMap((kind) => random.sample(NAMES, 2).map((name) => ({ town, kind, name }))),
  );
  return csvOf(
    random.shuffle(places).map(({ town: [city, country, lat, lon], kind: [category, description], name }, i) => {
      const slug = `${name} ${category} ${i}`.toLowerCase().replace(/[^a-z\d]+/g, '-');
      return {
        place_id: 2_950_000 + i * 37,
        slug,
        name: `${name} ${category}`,
        address: `${random.int(1, 90)} ${random.pick(['Quay', 'Mill', 'Castle', 'Bridge'])} Street, ${city}`,
        description,
        category,
        city,
        country_code: country,
        latitude: (lat + random.next() / 50).toFixed(5),
        longitude: (lon + random.next() / 50).toFixed(5),
        opened_year: random.int(1820, 2015),
        stars: random.int(32, 50) / 10,
        step_free: random.chance(0.6) ? 'yes' : 'no',
        website: i === 0 ? 'javascript:alert(1)' : `https://visit.example/${slug}`,
        source: 'survey',
      };
    }),
  );
}
