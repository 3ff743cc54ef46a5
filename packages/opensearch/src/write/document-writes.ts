import { Document, InvalidArgumentError, type DocumentChange, type DocumentId } from 'xapling/core';
import { checkDocument, type IndexLayout } from 'xapling/core/internal';
import { idOf } from '../mapping/encoding.js';
import { Fields, ID } from '../mapping/fields.js';
import { patchedSource, sourceOf, storedOf, type DocumentSource } from '../mapping/source.js';
import type { Write } from './bulk.js';
import type { Held } from './index-link.js';

/** The server's limit for a term or a value, in bytes of UTF-8, less what `groupKey` adds. */
const LONGEST_KEYWORD = 32_764;

let lastOrder = 0;

/** A number that rises with each call. It follows the clock, so the writes of several processes are roughly in order. */
export function nextOrder(): number {
  return (lastOrder = Math.max(lastOrder + 1, Date.now() * 1000));
}

/** Turns documents and changes into writes, under the writer's layout as it is at the time. */
export class DocumentWrites {
  readonly #layout: () => IndexLayout;
  readonly #maxDocumentSize: number;
  #known: { readonly layout: IndexLayout; readonly fields: Fields } | undefined;

  constructor(layout: () => IndexLayout, maxDocumentSize: number) {
    this.#layout = layout;
    this.#maxDocumentSize = maxDocumentSize;
  }

  get layout(): IndexLayout {
    return this.#layout();
  }

  get fields(): Fields {
    const { layout } = this;
    if (this.#known?.layout !== layout) this.#known = { layout, fields: new Fields(layout) };
    return this.#known.fields;
  }

  /** A document's source as JSON. */
  json(id: DocumentId, document: Document, order = nextOrder()): string {
    return this.#checked(id, this.#source(id, document, order));
  }

  /** Makes changes to a version that the server has. */
  async ofHeld(concrete: string, held: Held, changes: readonly DocumentChange[]): Promise<Write> {
    const id = idOf(held._source[ID]);
    const basis = { concrete, seqNo: held._seq_no, primaryTerm: held._primary_term, changes };
    return { id, json: await this.#changed(id, held._source, changes), basis };
  }

  /** Makes a change to a version that has not been sent. */
  async ofWaiting(write: Write, change: DocumentChange): Promise<Write> {
    const { id, json, basis } = write;
    const changed = await this.#changed(id, JSON.parse(json!) as DocumentSource, [change]);
    return { ...write, json: changed, basis: basis && { ...basis, changes: [...basis.changes, change] } };
  }

  async #changed(id: DocumentId, source: DocumentSource, changes: readonly DocumentChange[]): Promise<string> {
    for (const change of changes) {
      const next = await change(storedOf(source));
      source =
        next instanceof Document ? this.#source(id, next, nextOrder()) : patchedSource(this.fields, source, next);
    }
    return this.#checked(id, source);
  }

  #source(id: DocumentId, document: Document, order: number): DocumentSource {
    checkDocument(document, id, this.#maxDocumentSize);
    return sourceOf(this.fields, id, document, order);
  }

  /** The server would refuse a value that is too long only later, when the call that gave it has long returned. */
  #checked(id: DocumentId, source: DocumentSource): string {
    const json = JSON.stringify(source);
    if (3 * json.length <= LONGEST_KEYWORD) return json;
    const { terms, slots } = this.fields;
    const keywords = [
      { name: ID, what: 'its id' },
      ...[...slots.values()].filter(({ holds }) => holds === 'strings').map(({ name, slot }) => ({ name, what: slot })),
      ...[...terms.values()].flatMap(({ name, prefix, holds }) =>
        holds === 'labels' ? { name, what: prefix.slice(0, -1) } : [],
      ),
    ];
    for (const { name, what } of keywords) {
      if (([source[name] ?? []].flat() as string[]).every((text) => Buffer.byteLength(text) <= LONGEST_KEYWORD))
        continue;
      throw new InvalidArgumentError(
        `Document ${JSON.stringify(id).slice(0, 80)}: ${what} has a value of more than ${LONGEST_KEYWORD} bytes, which OpenSearch cannot filter or sort by. Shorten it, or index it as free text.`,
      );
    }
    return json;
  }
}
