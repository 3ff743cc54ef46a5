import { emptyBitset, lowestBit, setBit, type Bitset } from '../codec/bitset.js';
import { IntList } from '../codec/int-list.js';
import { Column } from '../segment/column.js';
import { LINK_STRIDE } from './element-writing.js';

let lastId = 0;

/** The elements of one scope in one segment, numbered from 0 in the order of their documents. */
export class Elements {
  /** Names this numbering, which a patch can change, in the keys of what is cached. */
  readonly id = ++lastId;
  /** Document `d` has the elements from `firsts[d]` up to `firsts[d + 1]`. */
  readonly firsts: Int32Array;
  /** The document of each element. */
  readonly owners: Int32Array;

  /** `counts` holds each document's number of elements. */
  constructor(counts: Column) {
    const { size } = counts;
    this.firsts = new Int32Array(size + 1);
    for (let doc = 0; doc < size; doc++) this.firsts[doc + 1] = this.firsts[doc] + counts.number(doc);
    this.owners = new Int32Array(this.firsts[size]);
    for (let doc = 0; doc < size; doc++) this.owners.fill(doc, this.firsts[doc], this.firsts[doc + 1]);
  }

  get size(): number {
    return this.owners.length;
  }

  get bytes(): number {
    return this.firsts.byteLength + this.owners.byteLength;
  }

  /** A column of documents as one of their elements, with the same values. `links` says which element has which. */
  column(column: Column, links: Column): Column {
    const { firsts, size } = this;
    const starts = new Int32Array(size + 1);
    const ordinals = new IntList();
    let isSingle = true;
    for (let doc = 0; doc < links.size; doc++) {
      const base = column.starts ? column.starts[doc] : doc;
      const end = links.starts ? links.starts[doc + 1] : doc + 1;
      for (let at = links.starts ? links.starts[doc] : doc; at < end && links.ordinals[at] >= 0; at++) {
        const link = links.values[links.ordinals[at]] as number;
        const element = Math.floor(link / LINK_STRIDE);
        if (++starts[firsts[doc] + element + 1] > 1) isSingle = false;
        ordinals.push(column.ordinals[base + link - element * LINK_STRIDE]);
      }
    }
    const listed = ordinals.view();
    if (isSingle) {
      let next = 0;
      return new Column(
        column.values,
        starts.subarray(1).map((count) => (count > 0 ? listed[next++] : -1)),
      );
    }
    for (let element = 0; element < size; element++) starts[element + 1] += starts[element];
    return new Column(column.values, listed.slice(), starts);
  }

  /** All the elements of some documents. */
  ofDocuments(docs: Bitset): Bitset {
    const { firsts } = this;
    const elements = emptyBitset(this.size);
    for (let i = 0; i < docs.length; i++) {
      for (let word = docs[i]; word !== 0; word &= word - 1) {
        const doc = (i << 5) + lowestBit(word);
        for (let element = firsts[doc]; element < firsts[doc + 1]; element++) setBit(elements, element);
      }
    }
    return elements;
  }
}
