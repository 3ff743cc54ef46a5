import type { DocumentId } from '../document/value.js';

/** An id as a string that keeps its type, for dictionaries and maps. */
export function keyOf(id: DocumentId): string {
  return typeof id === 'string' ? `s${id}` : `n${id}`;
}

export function idOf(key: string): DocumentId {
  return key[0] === 's' ? key.slice(1) : Number(key.slice(1));
}

function scramble(hash: number): number {
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (hash ^ (hash >>> 16)) >>> 0;
}

/** FNV-1a over code units, then mixed. Part of the format: it places keys in filters and documents in shards. */
export function hashKey(key: string): number {
  let hash = 0x811c9dc5 | 0;
  for (let i = 0; i < key.length; i++) hash = Math.imul(hash ^ key.charCodeAt(i), 0x01000193);
  return scramble(hash);
}

export function shardOf(key: string, shards: number): number {
  return shards === 1 ? 0 : Math.floor((hashKey(key) / 2 ** 32) * shards);
}

/**
 * A key filter is a Bloom filter in cells of 16 bytes. A key sets one bit in each byte pair of one cell, so a test
 * reads one page. At five keys to a cell, about one absent key in 3,500 passes.
 */
export const FILTER_CELL = 16;

export function filterBytes(keys: number): number {
  return FILTER_CELL * Math.max(1, Math.ceil(keys / 5));
}

/** Where the cell of a hash starts in a filter of `bytes` bytes. */
export function filterCell(hash: number, bytes: number): number {
  return (hash % (bytes / FILTER_CELL)) * FILTER_CELL;
}

export function addToFilter(filter: Uint8Array, hash: number): void {
  const cell = filterCell(hash, filter.length);
  for (let pair = 0, bits = scramble(hash + 1); pair < FILTER_CELL; pair += 2, bits >>>= 4) {
    filter[cell + pair + (bits & 1)] |= 1 << ((bits >>> 1) & 7);
  }
}

export function cellMayHold(bytes: Uint8Array, cell: number, hash: number): boolean {
  for (let pair = 0, bits = scramble(hash + 1); pair < FILTER_CELL; pair += 2, bits >>>= 4) {
    if ((bytes[cell + pair + (bits & 1)] & (1 << ((bits >>> 1) & 7))) === 0) return false;
  }
  return true;
}
