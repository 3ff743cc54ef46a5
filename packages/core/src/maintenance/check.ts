import type { IndexLink } from '../database/index-link.js';
import { RevisionExpiredError } from '../errors.js';
import { ShardCheck } from './check-shard.js';
import { withLink, type IndexNameOptions, type IndexPlace } from './place.js';
import type { CheckReport } from './report.js';

/** Writers with a short retention time may remove a revision while it is being checked. */
const ATTEMPTS = 5;

async function checkOne(link: IndexLink, shard: number, attempt = 1): Promise<ShardCheck> {
  try {
    return await new ShardCheck(link, shard).run();
  } catch (error) {
    if (!(error instanceof RevisionExpiredError) || attempt === ATTEMPTS) throw error;
    return checkOne(link, shard, attempt + 1);
  }
}

/**
 * Reads every page of an index's newest revision from the database, and verifies its checksum and that the parts of the
 * index agree. Damage is reported, not thrown, even if the index will not open. It takes no lock and writes nothing.
 *
 * @example
 * const { ok, faults } = await checkIndex('shop.db', { name: 'book' });
 */
export function checkIndex(place: IndexPlace, { name, schema }: IndexNameOptions = {}): Promise<CheckReport> {
  return withLink(place, { name, schema }, async (link) => {
    const shards: ShardCheck[] = [];
    for (const { shard } of link.stores) shards.push(await checkOne(link, shard));
    const manifests = shards.flatMap(({ manifest }) => manifest ?? []);
    for (const check of shards) {
      if (check.manifest && check.manifest.lineage !== manifests[0].lineage) {
        check.fault('manifest', undefined, 'it is not part of the same index as the first shard');
      }
    }
    const sum = (count: (check: ShardCheck) => number): number => shards.reduce((all, check) => all + count(check), 0);
    const faults = shards.flatMap((check) => check.faults);
    return {
      ok: faults.length === 0,
      name: link.name,
      revision: manifests.length > 0 ? Math.min(...manifests.map(({ revision }) => revision)) : 0,
      documents: sum(({ documents }) => documents),
      segments: sum(({ manifest }) => manifest?.segments.length ?? 0),
      pages: sum(({ pages }) => pages),
      faults,
    };
  });
}
