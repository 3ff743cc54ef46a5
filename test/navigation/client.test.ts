import { expect, test } from 'vitest';
import { createSearchClient } from 'xapling/web';
import { indexOf } from '../web/shop.js';

const fields = {
  owner: { INDEX_EXACT: true },
  place: { GEO: true },
  'variants.colour': { FACET: true },
  'variants.size': { FACET: true },
} as const;
const variant = (colour: string, size: string) => ({ colour, size });
const open = () =>
  indexOf({ name: 'shop', scoped: ['variants'], fields }, [
    { id: 1, owner: 'a', place: { lat: 10, lon: 10 }, variants: [variant('red', 'S'), variant('blue', 'L')] },
    { id: 2, owner: 'a', place: [20, 11].map((lat) => ({ lat, lon: 10 })), variants: [variant('red', 'L')] },
    { id: 3, owner: 'b', place: { lat: 12, lon: 10 }, variants: [] },
  ]);

test.each([
  [{ filters: 'variants.colour:red AND variants.size:L' }, '2'],
  [{ filters: 'variants.colour:red', facetFilters: ['variants.size:S'] }, '1'],
  [{ facetFilters: ['variants.colour:-red'] }, '1,3'],
  [{ filters: '(variants.size:S OR owner:b) AND NOT variants.colour:blue' }, '1,3'],
  [{ filters: 'owner:b OR (variants.colour:blue AND variants.size:S)' }, '3'],
  [{ aroundLatLng: '19,10' }, '2,3,1'],
  [{ aroundLatLng: '12, 10', aroundRadius: 120_000 }, '3,2'],
  [{ insideBoundingBox: [[9, 9, 10.5, 11]] }, '1'],
  [{ insideBoundingBox: '21,11,19,9' }, '2'],
  [{ insidePolygon: '11.5,9,11.5,11,13,10' }, '3'],
])('the parameters %j find %s', async (params, expected) => {
  await using conn = await open();
  const { results } = await createSearchClient(conn).search([{ params }]);
  expect(results[0].hits.map(({ objectID }) => objectID).join()).toBe(expected);
});

test('a tenant is given only its own places, and a hidden field of places is not there', async () => {
  await using conn = await open();
  const requests = [{ params: { aroundLatLng: '12,10' } }];
  const { results } = await createSearchClient(conn, { filter: conn.queryField('owner', 'a') }).search(requests);
  expect(results[0].hits.map(({ _geoloc }) => _geoloc)).toEqual([
    [20, 11].map((lat) => ({ lat, lng: 10 })),
    { lat: 10, lng: 10 },
  ]);
  await expect(createSearchClient(conn, { fields: ['owner'] }).search(requests)).rejects.toThrow(/declared GEO/);
});

test.each([
  [{ aroundLatLng: '91,0' }, 'BAD_REQUEST', /aroundLatLng.*lat must be a number from -90 to 90/],
  [{ aroundLatLng: 'here' }, 'BAD_REQUEST', /pairs of a latitude and a longitude/],
  [{ aroundLatLng: '1,1', aroundRadius: -5 }, 'BAD_REQUEST', /aroundRadius/],
  [{ insideBoundingBox: '1,2' }, 'BAD_REQUEST', /four numbers for each box/],
  [{ insidePolygon: '1,2,3,4' }, 'BAD_REQUEST', /insidePolygon.*three corners/],
  [{ insidePolygon: [new Array(2002).fill(1)] }, 'QUERY_LIMIT', /200 areas or 1000 corners/],
])('bad places are refused by name (%#)', async (params, code, message) => {
  await using conn = await open();
  const refusal = createSearchClient(conn).search([{ params }]);
  await expect(refusal).rejects.toMatchObject({ code, message: expect.stringMatching(message) });
});
