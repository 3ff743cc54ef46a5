import { randomInt } from 'node:crypto';
import { withRoom, type IntList } from '../../codec/int-list.js';
import type { SimpleTerms, SimpleTextRun } from '../../document/simple-text.js';
import type { Steps } from '../../store/pace.js';
import type { StringTable } from './string-table.js';
import { TEXT_PADDING, WordTable, type NumberedWords } from './word-table.js';
import { WordThread } from './word-thread.js';

/** Texts are looked up together, in chunks of about this many characters. */
const CHUNK = 128 * 1024;
/** A thread takes about as long to start as this many chunks take without it. */
const CHUNKS_BEFORE_THREAD = 16;
/** While the thread has this many to answer, the next are looked up here. */
const MOST_CHUNKS_AWAY = 24;
/** A word's string, and its slots in a table. */
const WORD_BYTES = 72;

/** The place in the log where the term ids of a run belong. */
interface Gap {
  readonly run: SimpleTextRun;
  readonly termIds: IntList;
  readonly at: number;
}

interface Chunk {
  readonly gaps: readonly Gap[];
  readonly text: Buffer;
  readonly count: number;
}

/** Turns the numbers that one `WordTable` gives into the ids of terms. */
class TermFinder {
  readonly words: string[] = [];
  readonly #terms: StringTable;
  /** By a word's number, the id of its term plus 1. */
  readonly #ids = new Map<SimpleTerms, Int32Array>();

  constructor(terms: StringTable) {
    this.#terms = terms;
  }

  fill({ gaps }: Chunk, { numbers, newWords }: NumberedWords): void {
    const { words } = this;
    for (const word of newWords) words.push(word);
    let next = 0;
    let how: SimpleTerms | undefined;
    let ids: Int32Array = numbers;
    for (const { run, termIds, at } of gaps) {
      if (run.terms !== how)
        this.#ids.set((how = run.terms), (ids = withRoom(this.#ids.get(how) ?? new Int32Array(0), words.length)));
      const { array } = termIds;
      for (let to = at, end = at + run.count; to < end; to++) {
        const number = numbers[next++];
        array[to] = (ids[number] ||= termOf(this.#terms, how, words[number]) + 1) - 1;
      }
    }
  }
}

function termOf(terms: StringTable, { prefix, form }: SimpleTerms, word: string): number {
  return terms.add(prefix, form ? form(word) : word);
}

/**
 * Finds the terms of simple texts, some time after they were added. A large batch shares that with a worker thread.
 * Nothing waits for the thread: whatever it has not answered when the terms are needed is looked up here.
 */
export class SimpleWords {
  readonly #terms: StringTable;
  #gaps: Gap[] = [];
  #characters = 0;
  #chunks = 0;
  #here: { readonly table: WordTable; readonly finder: TermFinder } | undefined;
  #there: { readonly thread: WordThread; readonly finder: TermFinder } | undefined;
  /** Sent to the thread, oldest first. */
  readonly #away: Chunk[] = [];

  constructor(terms: StringTable) {
    this.#terms = terms;
  }

  /** Roughly what it holds. */
  get bytes(): number {
    return WORD_BYTES * ((this.#here?.finder.words.length ?? 0) + (this.#there?.finder.words.length ?? 0));
  }

  /** Appends a gap for the ids of a run's terms to a list. `settle` fills it at the latest. */
  add(run: SimpleTextRun, termIds: IntList): void {
    termIds.reserve(run.count);
    this.#gaps.push({ run, termIds, at: termIds.length });
    termIds.length += run.count;
    this.#characters += run.text.length + 1;
    if (this.#characters < CHUNK) return;
    const chunk = this.#takeChunk();
    if (++this.#chunks === CHUNKS_BEFORE_THREAD) {
      const thread = WordThread.start(randomInt(2 ** 30));
      this.#there = thread && { thread, finder: new TermFinder(this.#terms) };
    }
    // Two at most, so that answers which have gathered do not hold the event loop.
    if (this.#receive()) this.#receive();
    if (!this.#there || this.#away.length >= MOST_CHUNKS_AWAY) return this.#lookUp(chunk);
    this.#there.thread.send(chunk.text, chunk.count);
    this.#away.push(chunk);
  }

  /** Fills every gap. */
  *settle(): Steps {
    // A table would cost more than it saves on the few words of a small commit.
    if (this.#chunks === 0 && this.#characters < CHUNK / 16) this.#fillFromStrings();
    if (this.#gaps.length > 0) this.#lookUp(this.#takeChunk());
    while (this.#away.length > 0) {
      yield;
      // From the far end, since the thread is at work on the oldest.
      if (!this.#receive()) this.#lookUp(this.#away.pop() as Chunk);
    }
    this.#there?.thread.stop();
    this.#there = undefined;
  }

  #fillFromStrings(): void {
    for (const { run, termIds, at } of this.#gaps.splice(0)) {
      run.words.forEach((word, i) => (termIds.array[at + i] = this.#terms.add(run.prefix, word)));
    }
    this.#characters = 0;
  }

  #takeChunk(): Chunk {
    const gaps = this.#gaps;
    const text = Buffer.alloc(this.#characters + TEXT_PADDING);
    text.write(gaps.map(({ run }) => run.text).join(' '), 'latin1');
    this.#gaps = [];
    this.#characters = 0;
    return { gaps, text, count: gaps.reduce((count, { run }) => count + run.count, 0) };
  }

  #receive(): boolean {
    const answer = this.#there?.thread.receive();
    if (answer) this.#there?.finder.fill(this.#away.shift() as Chunk, answer);
    return answer !== undefined;
  }

  #lookUp(chunk: Chunk): void {
    this.#here ??= { table: new WordTable(randomInt(2 ** 30)), finder: new TermFinder(this.#terms) };
    this.#here.finder.fill(chunk, this.#here.table.number(chunk.text, chunk.count));
  }
}
