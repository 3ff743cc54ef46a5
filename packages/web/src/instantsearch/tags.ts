import type { TextPart } from 'xapling';
import type { Parameters } from './parameters.js';

const WORD_JOINER = '\u2060';
/** The widgets ask for these tags, escape the answer, and then turn the tags into elements. */
const PLACEHOLDER = /_(?=_\/?ais-highlight__)/g;

/** The tags that a request wants around matches. */
export class Tags {
  /** They are repeated for every match, so a long one would make a small request into a huge answer. */
  static readonly MAX_LENGTH = 100;
  readonly #before: string;
  readonly #after: string;

  constructor(request: Parameters) {
    this.#before = request.text('highlightPreTag', Tags.MAX_LENGTH) ?? '<em>';
    this.#after = request.text('highlightPostTag', Tags.MAX_LENGTH) ?? '</em>';
  }

  /** Nothing is escaped, but an unseen character keeps a document from writing the widgets' tags itself. */
  around(parts: readonly TextPart[]): string {
    let marked = '';
    for (const { text, match } of parts) {
      const inert = text.includes('ais-highlight__') ? text.replace(PLACEHOLDER, `_${WORD_JOINER}`) : text;
      marked += match ? this.#before + inert + this.#after : inert;
    }
    return marked;
  }
}
