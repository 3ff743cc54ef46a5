import { Memo } from '../../store/cache.js';
import type { Postings } from '../postings.js';

/** Cached posting lists. One that grows while it is cached is charged for that. */
export class ListMemo extends Memo<string, Postings> {
  override set(key: string, list: Postings, bytes: number): Postings {
    if (list.bits) list.onGrowth = (): void => void (this.get(key) === list && super.set(key, list, list.bytes));
    return super.set(key, list, bytes);
  }
}

/** What a cached list is charged. The one empty list is shared. */
export function listBytes(list: Postings): number {
  return list.size === 0 ? 0 : list.bytes;
}
