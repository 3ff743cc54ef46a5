import { DIGIT, DIGIT_INFIX, LETTER, MARK } from './character-classes.js';
import { after, classAt } from './characters.js';
import { lowerWord } from './fold.js';
import { compatibleLower, normalise } from './unicode-forms.js';

/** A run with more pieces than this is a hash or a key, whose pieces nobody types. */
const MAX_PIECES = 8;
/** The same for a long word, so that encoded data costs no time. */
const MAX_LENGTH = 128;

const SPELLINGS: Readonly<Record<string, string>> = { ä: 'ae', ö: 'oe', ü: 'ue', å: 'aa', ø: 'oe' };
const SPELLED_LETTERS = /[äöüåø]/g;

type Kind = 'upper' | 'lower' | 'digit' | 'joiner';

/** One character with its marks. */
interface Cluster {
  readonly start: number;
  readonly kind: Kind;
}

function kindOf(character: string, type: number): Kind {
  if (type === DIGIT) return 'digit';
  if (type !== LETTER) return 'joiner';
  if (character < '\x80') return character < 'a' ? 'upper' : 'lower';
  return compatibleLower(character) === normalise(character, 'NFC') ? 'lower' : 'upper';
}

function clustersOf(written: string): Cluster[] {
  const clusters: Cluster[] = [];
  for (let start = 0; start < written.length; start = after(written, start)) {
    const type = classAt(written, start);
    const inNumber = type === DIGIT_INFIX && clusters.at(-1)?.kind === 'digit';
    if (type === MARK || inNumber) continue;
    clusters.push({ start, kind: kindOf(written.slice(start, after(written, start)), type) });
  }
  return clusters;
}

function startsPiece(clusters: readonly Cluster[], i: number): boolean {
  const [before, here] = [clusters[i - 1].kind, clusters[i].kind];
  if ((before === 'digit') !== (here === 'digit')) return true;
  if (here !== 'upper') return false;
  // The last capital of `XMLParser` starts a word, but that of `PDFs` does not.
  return before === 'lower' || (clusters[i + 1]?.kind === 'lower' && clusters[i + 2]?.kind === 'lower');
}

/** Where a piece of a word lies in it. */
export interface Piece {
  readonly start: number;
  readonly end: number;
}

/** The runs between a word's joiners, each cut where its case changes and where letters meet digits. */
export function piecesOf(written: string): Piece[][] {
  if (written.length > MAX_LENGTH) return [];
  const clusters = clustersOf(written);
  const runs: Piece[][] = [];
  let start = 0;
  clusters.forEach(({ kind }, i) => {
    if (kind === 'joiner') return;
    if (i === 0 || clusters[i - 1].kind === 'joiner') {
      runs.push([]);
      start = clusters[i].start;
    }
    const next = clusters.at(i + 1);
    if (next && next.kind !== 'joiner' && !startsPiece(clusters, i + 1)) return;
    const end = next?.start ?? written.length;
    runs[runs.length - 1].push({ start, end });
    start = end;
  });
  return runs;
}

/**
 * The words that a change of case, or a digit beside a letter, sets apart within a word. They are as written.
 *
 * @example
 * innerWords('getUserName'); // ['get', 'User', 'Name']
 * innerWords('256GB'); // ['256', 'GB']
 */
export function innerWords(written: string): string[] {
  return piecesOf(written).flatMap((run) => {
    if (run.length < 2 || run.length > MAX_PIECES) return [];
    const words = run.map(({ start, end }) => written.slice(start, end));
    // The `x` of `4x8` is part of a size, but nobody looks for an `iPhone` by its `i`.
    return words.some((word) => classAt(word, 0) === DIGIT) ? words : words.filter((word) => word.length > 1);
  });
}

/** How a word is written by those who lack its umlauts and rings: `mueller` for `Müller`. Empty if it has none. */
export function spelledOut(written: string): string[] {
  const lower = lowerWord(written);
  const spelled = lower.replace(SPELLED_LETTERS, (letter) => SPELLINGS[letter]);
  return spelled === lower ? [] : [spelled];
}
