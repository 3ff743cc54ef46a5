// A made-up shop that has every kind of field, with the awkward values of each.
import { defineSchema } from 'xapling';
import { Random } from '../../support/random.js';

export const schema = defineSchema({
  name: 'Catalogue of things',
  id: 'id',
  scoped: ['variants'],
  fields: {
    title: { INDEX_FREETEXT: { language: 'en', weight: 2, spell: true } },
    body: { type: 'string[]', INDEX_FREETEXT: { language: 'en', stop: true } },
    note: { INDEX_FREETEXT: { positions: false, infix: true } },
    brand: { FACET: { fold: true } },
    tenant: { INDEX_EXACT: true },
    tags: { type: 'string[]', FACET: true, SORTABLE: true },
    path: { FACET: { separator: '/' } },
    price: { type: 'number', FACET: true, SORTABLE: true },
    sizes: { type: 'number[]', FACET: true, SORTABLE: true },
    added: { type: 'date', FACET: true, SORTABLE: true },
    fresh: { type: 'boolean', FACET: true, SORTABLE: true },
    maker: { SORTABLE: { locale: 'sv' } },
    family: { COLLAPSE: true, SORTABLE: true },
    stars: { type: 'number', WEIGHT: true },
    place: { GEO: true },
    'variants.colour': { FACET: true },
    'variants.cost': { type: 'number', FACET: true, SORTABLE: true },
    'variants.label': { INDEX_FREETEXT: { language: 'en', searchByDefault: false } },
  },
});

export const WORDS =
  `the red wool of lamp lamps scarf scarves warm oak table tables running runs runner battery batteries
  moon moonbeam beam beams light lighting lights lighthouse house houses garden gardening hand handmade made steel
  stainless refrigerator refrigeration international internationalisation a in e-mail t-shirt getUserName snake_case
  user name names 2024 3.5 4x4 AT&T & c++ 50% café Müller naïve don't U.S.A. 東京 東京都 京都 😀 Fahrradhelm helm x`.split(
    /\s+/,
  );
export const TAGS = [
  'new',
  'sale',
  'Sale',
  'eco',
  '',
  'a b',
  'a"b',
  'a*',
  'ﬁne',
  '😀',
  '\uffee',
  '\ud83d',
  'é',
  '0',
  '__proto__',
];
export const BRANDS = ['Acme', 'ACME', 'acme', 'Borg', 'Éclair', 'eclair', 'Zed'];
export const PATHS = ['home', 'home/kitchen', 'home/kitchen/pans', 'home/bath', 'garden', 'garden/tools'];
export const MAKERS = ['Zorn', 'Åberg', 'anna', 'Anna', 'Öst', 'Ärla', 'Berg', 'berg', 'Wik', 'Vik'];
export const COLOURS = ['red', 'green', 'blue', 'black'];
export const TOWNS = [
  { lat: 59.91, lon: 10.75 },
  { lat: -17.5, lon: 179.9 },
  { lat: 0, lon: 0 },
  { lat: 89.9, lon: -40 },
];

export function placeNear(random: Random): { lat: number; lon: number } {
  const town = random.zipf(TOWNS);
  const step = () => (random.chance(0.2) ? 0 : random.int(-20, 20) / 50);
  const lon = town.lon + step();
  const rounded = (degrees: number) => Number(degrees.toFixed(2));
  return { lat: rounded(Math.min(90, town.lat + step())), lon: rounded(lon > 180 ? lon - 360 : lon) };
}

export function item(random: Random, id: number | string) {
  const maybe = <T>(value: T, chance = 0.85): T | undefined => (random.chance(chance) ? value : undefined);
  const text = (least: number, most: number) =>
    random
      .array(random.int(least, most), () => (random.chance(0.5) ? random.zipf(WORDS) : random.pick(WORDS)))
      .join(' ');
  return {
    id,
    title: text(1, 5),
    body: maybe(random.array(random.int(1, 3), () => text(0, 12))),
    note: maybe(text(1, 3), 0.3),
    brand: maybe(random.zipf(BRANDS)),
    tenant: random.pick(['a', 'b', 'c']),
    tags: random.sample(TAGS, random.int(0, 3)),
    path: maybe(random.pick(PATHS)),
    price: maybe(random.pick([0, -0, -3.5, 1e21, 0.1 + 0.2, ...random.array(20, () => random.int(1, 400) / 4)])),
    sizes: random.array(random.int(0, 3), () => random.int(30, 46)),
    added: maybe(new Date(Date.UTC(2022, 0, random.int(1, 900), random.int(0, 23)))),
    fresh: maybe(random.chance(0.5)),
    maker: maybe(random.pick(MAKERS)),
    family: maybe(`f${random.int(1, 60)}`, 0.7),
    stars: maybe(random.int(0, 5)),
    place: maybe(random.chance(0.2) ? [placeNear(random), placeNear(random)] : placeNear(random)),
    variants: random.array(random.int(0, 3), () => ({
      colour: maybe(random.pick(COLOURS)),
      cost: maybe(random.int(1, 20)),
      label: maybe(text(1, 4)),
    })),
  };
}

export const IDS: (number | string)[] = [
  ...Array.from({ length: 600 }, (_, i) => i + 1),
  '1',
  'a/b?c',
  '😀',
  'x'.repeat(600),
  -1.5,
];
