import { MARK } from '../analysis/character-classes.js';
import { after, classAt } from '../analysis/characters.js';
import type { WordScanner } from '../analysis/word-scanner.js';
import type { MatchSpan, SnippetOptions } from './options.js';
import type { TextMatch } from './text-matcher.js';

/** Each further match of a target is worth this much of the one before, so that variety beats repetition. */
const REPEAT = 0.25;
/** Scores closer than this are equal: they are sums that were added to and taken from. */
const TOLERANCE = 1e-9;
/** Worth of starting at a sentence, beside 1 for room around the matches and 1 for the most telling words. */
const SENTENCE_START = 0.5;
/** A word of this length or more counts as fully telling in the default background model. */
const TELLING_LENGTH = 10;

const SENTENCE_ENDS = '.!?\n。！？؟।';

/** What a passage is chosen from. */
export interface PassageInput extends Pick<SnippetOptions, 'backgroundModel' | 'exhaustive'> {
  readonly text: string;
  readonly scanner: WordScanner;
  readonly matches: readonly TextMatch[];
  /** One for each target. */
  readonly weights: readonly number[];
  /** The most characters in a passage that is cut at both ends, and what it gains for an end that is not cut. */
  readonly room: number;
  readonly omitLength: number;
}

function startsSentence(text: string, { starts, ends }: WordScanner, word: number): boolean {
  if (word === 0) return true;
  const from = ends[word - 1];
  // A lone dot joins, as in a host name.
  if (starts[word] - from === 1 && text[from] === '.') return false;
  for (let at = from; at < starts[word]; at++) if (text[at] !== ' ' && SENTENCE_ENDS.includes(text[at])) return true;
  return false;
}

/** Whether a word goes on from the one before without a space, as in an address. */
function isTiedOn(text: string, { starts, ends }: WordScanner, word: number): boolean {
  return starts[word] - ends[word - 1] === 1 && text.charCodeAt(ends[word - 1]) > 32;
}

/** Running totals of the words' interest. */
function interestTotals({ scanner, backgroundModel = true }: PassageInput): number[] | undefined {
  if (!backgroundModel) return undefined;
  const { starts, ends, count } = scanner;
  const totals = [0];
  for (let i = 0, total = 0; i < count; i++) {
    if (backgroundModel === true) total += Math.min(1, (ends[i] - starts[i]) / TELLING_LENGTH);
    else total += Math.max(0, Math.min(1, backgroundModel(scanner.word(i)) || 0));
    totals.push(total);
  }
  return totals;
}

/** The first word of the best passage: the one with the most of the query, and among those the best to read. */
function bestStart(input: PassageInput): number {
  const { text, scanner, matches, weights, room, exhaustive = true } = input;
  const { starts, ends, count } = scanner;
  // A match that cannot fit counts from the passage that shows its start.
  const lastOf = ({ first, last }: TextMatch): number => {
    while (last > first && ends[last] - starts[first] > room) last--;
    return last;
  };
  const entering = matches.map((match) => ({ match, last: lastOf(match) })).sort((a, b) => a.last - b.last);
  const interest = interestTotals(input);
  const seen = weights.map(() => 0);
  const margin = room / 4;
  let score = 0;
  let missing = new Set(matches.map(({ target }) => target)).size;
  let best = { first: 0, score: -1, reading: -1 };
  let stopAt = count;
  for (let first = 0, last = 0, entered = 0, left = 0; first < stopAt; first++) {
    for (; left < matches.length && matches[left].first < first; left++) {
      const { target } = matches[left];
      score -= weights[target] * REPEAT ** --seen[target];
      if (seen[target] === 0) missing++;
    }
    last = Math.max(last, first);
    while (last + 1 < count && ends[last + 1] - starts[first] <= room) last++;
    for (; entered < entering.length && entering[entered].last <= last; entered++) {
      const { target } = entering[entered].match;
      if (seen[target] === 0) missing--;
      score += weights[target] * REPEAT ** seen[target]++;
    }
    if (!exhaustive && missing === 0 && stopAt === count && left < matches.length) stopAt = matches[left].first + 1;

    if (score > best.score - TOLERANCE && (entered > left || matches.length === 0)) {
      const opens = startsSentence(text, scanner, first);
      let reading = opens ? SENTENCE_START : isTiedOn(text, scanner, first) ? -SENTENCE_START : 0;
      if (entered > left) {
        const lead = opens ? margin : starts[matches[left].first] - starts[first];
        const trail = last === count - 1 ? margin : ends[last] - ends[entering[entered - 1].last];
        reading += Math.min(lead, trail, margin) / margin;
      }
      if (interest) reading += (interest[last + 1] - interest[first]) / (last + 1 - first);
      if (score > best.score + TOLERANCE || reading > best.reading + TOLERANCE) best = { first, score, reading };
    }
    if (last === count - 1 && (first === 0 || !isTiedOn(text, scanner, first))) break;
  }
  return best.first;
}

/** The furthest offset up to `limit` that splits no character from its marks, if there is one after `start`. */
export function cutAt(text: string, start: number, limit: number): number {
  let whole = start;
  let at = start;
  for (let next = after(text, at); next <= limit; next = after(text, at)) {
    at = next;
    if (classAt(text, at) !== MARK) whole = at;
  }
  return whole > start ? whole : at;
}

/** Chooses the part of a text to show, when it is too long to show whole. */
export function choosePassage(input: PassageInput): MatchSpan {
  const { text, scanner, matches, omitLength } = input;
  const { starts, ends, count } = scanner;
  if (count === 0) return { start: 0, end: cutAt(text, 0, input.room + omitLength) };
  const first = matches.length > 0 || typeof input.backgroundModel === 'function' ? bestStart(input) : 0;

  let start = starts[first];
  let last = first;
  const room = input.room + (first === 0 ? omitLength : 0);
  const reach = (limit: number): void => {
    while (last + 1 < count && ends[last + 1] - start <= limit) last++;
  };
  reach(input.room);
  if (ends[last] - start > room) return { start, end: cutAt(text, start, start + room) };

  // What room is left goes to the punctuation that clings to the passage, such as quotation marks and a full stop.
  let opening = start;
  const floor = first === 0 ? 0 : ends[first - 1];
  while (opening > floor && (first === 0 || text.charCodeAt(opening - 1) > 32)) opening--;
  if ((first === 0 || opening > floor) && ends[last] - opening <= room) start = opening;
  reach(room);
  let closing = ends[last];
  const ceiling = last === count - 1 ? text.length : starts[last + 1];
  while (closing < ceiling && text.charCodeAt(closing) > 32) closing++;
  return { start, end: closing - start <= room ? closing : ends[last] };
}
