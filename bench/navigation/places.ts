import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { defineSchema, type Place, type SearchConnection } from 'xapling';
import { sharedData } from '../../test/support/locations.js';
import { Random } from '../../test/support/random.js';
import { cachePath } from '../harness/cache.js';
import { javaPeer } from '../harness/prerequisites.js';
import { median } from '../harness/statistics.js';
import { openIndex } from './indexes.js';
import { timeQueries, type Timing } from './timing.js';

const SIZE = 1_000_000;
const CENTRES = 4000;
/** In metres. 0 stands for the ten nearest. */
const RADII = [0, 5000, 50_000, 500_000];

const SITE = defineSchema({ name: 'site', fields: { place: { GEO: true }, country: { FACET: true } } });

interface Site {
  readonly id: number;
  readonly place: Place;
  readonly country: string;
}

function moved({ lat, lon }: Place, degrees: number, random: Random): Place {
  const shift = (from: number, most: number): number =>
    Math.round(1e6 * Math.max(-most, Math.min(most, from + degrees * (2 * random.next() - 1)))) / 1e6;
  return { lat: shift(lat, 90), lon: shift(lon, 180) };
}

/** The distance to the tenth nearest place, or how many places the facet counts within the radius. */
async function answer(conn: SearchConnection, near: Place, radius: number): Promise<number> {
  if (radius === 0) {
    const { hits } = await conn.search(conn.queryAll(), { sortBy: { field: 'place', near }, select: [] });
    return hits[9].distance!;
  }
  const within = conn.queryWithin('place', { ...near, radius });
  const { facets } = await conn.search(within, { facets: ['country'], select: [] });
  return facets.country.values.reduce((sum, { count }) => sum + count, 0);
}

function timeLucene(name: string, sites: readonly Site[], centres: readonly Place[]): Timing[] {
  const [index, places, queries] = ['lucene', 'tsv', 'centres'].map((end) => cachePath('navigation', `${name}.${end}`));
  writeFileSync(places, sites.map(({ place, country }) => `${place.lat}\t${place.lon}\t${country}\n`).join(''));
  writeFileSync(queries, centres.map(({ lat, lon }) => `${lat}\t${lon}\n`).join(''));
  const [java, ...flags] = javaPeer('LucenePlacesPeer');
  const output = execFileSync(java, [...flags, index, places, queries, ...RADII.map(String)], { encoding: 'utf8' });
  return output
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line) as Timing);
}

/**
 * Both engines round places to about a centimetre, in different ways, so one on a circle's very edge may fall to either
 * side. Such a place may have been repeated many times.
 */
function checkAgreement(label: string, ours: Timing, theirs: Timing): void {
  const differing = ours.answers.filter((own, i) => Math.abs(own - theirs.answers[i]) > 0.1).length;
  if (differing > ours.answers.length / 50) throw new Error(`${label}: ${differing} answers differ from Lucene's.`);
}

/** Times a million places beside Lucene. Each is a city, moved by up to `spread` degrees each way. */
export async function comparePlaces(spread: number): Promise<void> {
  const lines = gunzipSync(readFileSync(sharedData('cities.jsonl.gz'))).toString();
  const cities = lines
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line) as Site);
  const random = new Random(1);
  const sites = random.array(SIZE, (id): Site => {
    const { place, country } = cities[id % cities.length];
    return { id, place: moved(place, spread, random), country };
  });
  const centres = random.array(CENTRES, () => moved(random.pick(cities).place, 0.05, random));
  const name = `places-${spread}`;
  await using conn = await openIndex(name, SITE, () => sites);
  const lucene = timeLucene(name, sites, centres);
  sites.length = 0;

  const start = performance.now();
  await answer(conn, centres[CENTRES - 1], 0);
  console.log(`\nPlaces moved by up to ${spread}°. The first search took ${Math.round(performance.now() - start)} ms.`);
  console.log('| µs for a query | Xapling | Lucene | Ratio |\n| --- | --- | --- | --- |');
  for (const [i, radius] of RADII.entries()) {
    const label = radius === 0 ? 'Ten nearest' : `${radius / 1000} km and a facet`;
    const timing = await timeQueries(centres, (near) => answer(conn, near, radius));
    checkAgreement(label, timing, lucene[i]);
    const [ours, theirs] = [timing, lucene[i]].map(({ batches }) => median(batches));
    console.log(`| ${label} | ${ours.toFixed(0)} | ${theirs.toFixed(0)} | ${(ours / theirs).toFixed(2)} |`);
  }
}
