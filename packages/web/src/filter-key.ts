import { createHash } from 'node:crypto';
import type { Query } from 'xapling';

/** Names a server-side filter, the same on every server. It is `''` for none. Click logs store it. */
export function filterKey(filter: Query | undefined): string {
  if (filter === undefined || filter.node.kind === 'all') return '';
  return createHash('sha256').update(filter.serialise()).digest('hex').slice(0, 32);
}
