import { createHash } from 'node:crypto';
import { CursorError, InvalidArgumentError, type EnquireOptions, type Position, type Query } from 'xapling/core';
import { describeValue } from 'xapling/core/internal';
import { textOf } from './query-texts.js';

/** The characters of each of a cursor's two checks. */
const CHECK_LENGTH = 8;

function digest(text: string): string {
  return createHash('sha256').update(text).digest('base64url').slice(0, CHECK_LENGTH);
}

/** Turns the end of a page into a string and back, for one search. A cursor is checked, but it is no secret. */
export class Cursors {
  readonly #query: Query;
  readonly #matching: EnquireOptions;

  constructor(query: Query, matching: EnquireOptions) {
    this.#query = query;
    this.#matching = matching;
  }

  write(position: Position): string {
    const body = this.#search + Buffer.from(JSON.stringify(position)).toString('base64url');
    return digest(body) + body;
  }

  /** Throws `CursorError`. */
  read(cursor: unknown): Position {
    if (this.#matching.diversity?.amount) {
      throw new InvalidArgumentError('diversity reorders the hits from the top, so its pages start at an offset.');
    }
    if (typeof cursor !== 'string') throw new CursorError(`after takes a result's next, not ${describeValue(cursor)}.`);
    const body = cursor.slice(CHECK_LENGTH);
    if (!cursor.startsWith(digest(body))) throw new CursorError('The cursor is damaged, or was cut short.');
    if (!body.startsWith(this.#search)) {
      throw new CursorError('The cursor belongs to a search with another query, sortBy, refine or collapse.');
    }
    try {
      return JSON.parse(Buffer.from(body.slice(CHECK_LENGTH), 'base64url').toString()) as Position;
    } catch (cause) {
      throw new CursorError('The cursor is damaged.', { cause });
    }
  }

  /** Names what decides the results and their order. A text is named as typed, since `today` moves on between pages. */
  get #search(): string {
    const { sort, collapse, refinements = [], weight } = this.#matching;
    const filters = Array.from(refinements, ([, filter]) => String(filter)).sort();
    const query = textOf(this.#query) ?? String(this.#query);
    return digest(JSON.stringify([query, sort, collapse?.slot, collapse?.max, filters, String(weight)]));
  }
}
