import { IntList } from '../../codec/int-list.js';
import type { WordRun } from '../../document/document.js';
import { SimpleTextRun, wordCount } from '../../document/simple-text.js';
import type { Steps } from '../../store/pace.js';
import { SimpleWords } from './simple-words.js';
import { StringTable } from './string-table.js';

/** A run's numbers: its document, its wdf, its end in the piece, and how its positions are kept. */
export const RUN_FIELDS = 4;
/** A run whose positions are not kept as the first of a consecutive series has none, or has them listed. */
export const NO_POSITIONS = -1;
export const LISTED_POSITIONS = -2;

/** Going through a piece is one step of paced work. */
const PIECE = 32768;
/** An occurrence takes 4 bytes here, and about 3 more while it is inverted. */
const OCCURRENCE_BYTES = 7;
const LISTED_POSITION_BYTES = 6;
/** A term's string and its numbers while the terms are sorted and inverted. */
const TERM_BYTES = 64;
const RUN_BYTES = 24;

/** The log is in pieces so that it grows without being copied. */
export class LogPiece {
  readonly termIds = new IntList();
  readonly runs = new IntList();
  /** The positions of the runs that list them, one after another. */
  readonly listed = new IntList();

  constructor(capacity: number) {
    this.termIds.reserve(capacity);
  }
}

function isConsecutive(positions: readonly number[]): boolean {
  for (let i = 1; i < positions.length; i++) if (positions[i] !== positions[i - 1] + 1) return false;
  return true;
}

/** Every occurrence of a term in some documents, in the order in which they came. */
export class OccurrenceLog {
  readonly terms = new StringTable();
  readonly pieces = [new LogPiece(0)];
  readonly #simpleWords = new SimpleWords(this.terms);
  #bytes = 0;

  /** Roughly the most memory that it will need. */
  get bytes(): number {
    return this.#bytes + this.terms.bytes + TERM_BYTES * this.terms.size + this.#simpleWords.bytes;
  }

  /** Documents come in order. */
  add(doc: number, run: WordRun): void {
    const count = wordCount(run);
    if (count === 0) return;
    let piece = this.pieces[this.pieces.length - 1];
    if (piece.termIds.length + count > PIECE) this.pieces.push((piece = new LogPiece(Math.max(PIECE, count))));
    const positions = run instanceof SimpleTextRun ? this.#addSimple(run, piece) : this.#addWords(run, piece);
    const { runs } = piece;
    runs.push(doc);
    runs.push(run.wdf);
    runs.push(piece.termIds.length);
    runs.push(positions);
    this.#bytes += OCCURRENCE_BYTES * count + RUN_BYTES;
  }

  /** It must end before `terms` and `pieces` are read. */
  settle(): Steps {
    return this.#simpleWords.settle();
  }

  /** Returns how the run's positions are kept. */
  #addWords({ prefix, words, positions }: WordRun, { termIds, listed }: LogPiece): number {
    this.terms.intern(prefix, words, termIds);
    if (!positions) return NO_POSITIONS;
    if (isConsecutive(positions)) return positions[0];
    for (const position of positions) listed.push(position);
    this.#bytes += LISTED_POSITION_BYTES * words.length;
    return LISTED_POSITIONS;
  }

  #addSimple(run: SimpleTextRun, { termIds }: LogPiece): number {
    this.#simpleWords.add(run, termIds);
    return run.terms.hasPositions ? 1 : NO_POSITIONS;
  }
}
