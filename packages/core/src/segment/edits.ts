import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { ByteReader } from '../codec/byte-reader.js';
import { ByteWriter } from '../codec/byte-writer.js';
import { partitionPoint } from '../codec/int-list.js';
import { readInts, writeInts } from '../codec/packed-ints.js';
import type { DocumentPatch } from '../document/patch.js';
import { slotName, slotValues, type Value } from '../document/value.js';
import { InvalidArgumentError } from '../errors.js';

/** All that has been patched in one document since its segment was written. */
export interface Patch {
  /** The segment's own terms under these prefixes are gone. */
  readonly cleared: readonly string[];
  /** Boolean terms, each under a cleared prefix. */
  readonly added: readonly string[];
  readonly values: readonly (readonly [slot: string, values: readonly Value[]])[];
  readonly annotation: string | undefined;
  readonly revision: number;
}

export function isCleared(patch: Pick<Patch, 'cleared'>, term: string): boolean {
  return patch.cleared.some((prefix) => term.startsWith(prefix));
}

/** Checks a change and lays it over a document's earlier patch. The commit fills in the revision. */
export function composePatch(earlier: Patch | undefined, change: DocumentPatch): Patch {
  const cleared = (change.terms ?? []).map(({ prefix }) => prefix);
  const added = (change.terms ?? []).flatMap(({ prefix, words }) => words.map((word) => prefix + word));
  if (added.includes('')) throw new InvalidArgumentError('A term is a string that is not empty.');
  const values = new Map(earlier?.values);
  for (const entry of change.values ?? []) values.set(slotName(entry.slot), slotValues(entry.slot, entry.values));
  const kept = earlier?.added.filter((term) => !isCleared({ cleared }, term)) ?? [];
  return {
    cleared: [...new Set([...(earlier?.cleared ?? []), ...cleared])],
    added: [...new Set([...kept, ...added])],
    values: [...values],
    annotation: change.annotation ?? earlier?.annotation,
    revision: 0,
  };
}

/** Deletions and patches of one segment, from one commit or several. */
export class Edits {
  /** Ascending. */
  readonly deleted: Int32Array;
  readonly patches: ReadonlyMap<number, Patch>;

  constructor(deleted: Iterable<number>, patches: ReadonlyMap<number, Patch>) {
    this.deleted = Int32Array.from(deleted).sort();
    this.patches = patches;
  }

  get size(): number {
    return this.deleted.length + this.patches.size;
  }

  deletes(doc: number): boolean {
    const { deleted } = this;
    return deleted[partitionPoint(deleted.length, (i) => deleted[i] < doc)] === doc;
  }

  /** These edits and then later ones. No document is deleted by both. */
  followedBy(later: Edits): Edits {
    const patches = new Map([...this.patches, ...later.patches]);
    for (const doc of later.deleted) patches.delete(doc);
    return new Edits([...this.deleted, ...later.deleted], patches);
  }

  encode(): Uint8Array {
    const out = new ByteWriter();
    const gaps = this.deleted.map((doc, i) => (i > 0 ? doc - this.deleted[i - 1] : doc));
    out.varint(gaps.length);
    writeInts(out, gaps, 0, gaps.length);
    if (this.patches.size === 0) return out.view();
    const body = new ByteWriter();
    for (const [doc, patch] of this.patches) writePatch(body, doc, patch);
    out.bytes(deflateRawSync(body.view(), { level: 1 }));
    return out.view();
  }

  static decode(bytes: Uint8Array): Edits {
    const input = new ByteReader(bytes);
    const deleted = new Int32Array(input.varint());
    readInts(input, deleted, 0, deleted.length);
    for (let i = 1; i < deleted.length; i++) deleted[i] += deleted[i - 1];
    const patches = new Map<number, Patch>();
    if (!input.done) {
      const body = new ByteReader(inflateRawSync(bytes.subarray(input.at)));
      while (!body.done) patches.set(body.varint(), readPatch(body));
    }
    return new Edits(deleted, patches);
  }
}

function writeList<T>(out: ByteWriter, list: readonly T[], write: (item: T) => void): void {
  out.varint(list.length);
  for (const item of list) write(item);
}

function readList<T>(input: ByteReader, read: () => T): T[] {
  return Array.from({ length: input.varint() }, read);
}

function writePatch(out: ByteWriter, doc: number, patch: Patch): void {
  out.varint(doc);
  out.varint(patch.revision);
  for (const strings of [patch.cleared, patch.added, patch.annotation === undefined ? [] : [patch.annotation]]) {
    writeList(out, strings, (text) => out.string(text));
  }
  writeList(out, patch.values, ([slot, values]) => {
    out.string(slot);
    writeList(out, values, (value) => {
      out.varint(typeof value === 'number' ? 0 : 1);
      if (typeof value === 'number') out.float(value);
      else out.string(value);
    });
  });
}

function readPatch(input: ByteReader): Patch {
  const strings = (): string[] => readList(input, () => input.string());
  const value = (): Value => (input.varint() === 0 ? input.float() : input.string());
  const revision = input.varint();
  const [cleared, added, annotation] = [strings(), strings(), strings().at(0)];
  const values = readList(input, () => [input.string(), readList(input, value)] as const);
  return { cleared, added, values, annotation, revision };
}
