import type { DocumentId } from '../document/value.js';

/** An id as a string that keeps its type, for dictionaries and maps. */
export function keyOf(id: DocumentId): string {
  return typeof id === 'string' ? `s${id}` : `n${id}`;
}

export function idOf(key: string): DocumentId {
  return key[0] === 's' ? key.slice(1) : Number(key.slice(1));
}

/** MurmurHash3's finaliser. */
export function scramble(hash: number): number {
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
