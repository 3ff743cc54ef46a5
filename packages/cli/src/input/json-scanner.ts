import { MAX_RECORD_SIZE } from './rows.js';

/** The text of one value, and the line on which it starts. */
export interface JsonText {
  readonly line: number;
  readonly text: string;
}

/** JSON that is too broken to find the next value in. */
export class JsonStructureError extends Error {
  readonly line: number;

  constructor(line: number, message: string) {
    super(message);
    this.line = line;
  }
}

const TOKEN = /["[\]{},\n/`]|[^\s"[\]{},/`:]+/g;
const STRING_END = /["\\\n]/g;
const MAX_KEY = 200;

/**
 * Cuts JSON of any size into the texts of its records, for `JSON.parse`. It follows only strings, comments and
 * brackets. The records are the top values, or the items of a top array, or with `key` those of the top object's array.
 */
export class JsonScanner {
  /** The keys of the first top object, and those of them that hold an array of objects. */
  readonly keys = new Set<string>();
  readonly listKeys = new Set<string>();
  /** How many top values have begun. */
  topValues = 0;
  readonly #key: string | undefined;
  readonly #open: string[] = [];
  #line = 1;
  #within: 'string' | 'escape' | 'line' | 'block' | undefined;
  /** The latest string directly in the top value, which is the key of any array that follows. */
  #lastString = '';
  /** The depth at which records begin, or -1 where none do. */
  #recordDepth: number;
  #record: { line: number; text: string } | undefined;
  #held = '';

  constructor(key?: string) {
    this.#key = key;
    this.#recordDepth = key === undefined ? 0 : -1;
  }

  /** The records that end in this piece. */
  push(piece: string): JsonText[] {
    // The two characters that begin or end a comment must be in one piece.
    const whole = this.#held + piece;
    this.#held = /[/*]{1,2}$/.exec(whole.slice(-2))?.[0] ?? '';
    if (this.#held === '*/') this.#held = '';
    const text = whole.slice(0, whole.length - this.#held.length);
    const found: JsonText[] = [];
    const open = this.#open;
    let start = 0;
    for (let at = 0; at < text.length;) {
      if (this.#within) {
        at = this.#skip(text, at);
        continue;
      }
      TOKEN.lastIndex = at;
      const match = TOKEN.exec(text);
      if (!match) break;
      const [token] = match;
      at = TOKEN.lastIndex;
      if (token === '\n') this.#line++;
      else if (token === '`' && open.length === 0) this.#within = 'line';
      else if (token === '/' && (text[at] === '/' || text[at] === '*'))
        this.#within = text[at++] === '/' ? 'line' : 'block';
      else if (token === ',' || token === ']' || token === '}') {
        // A record that is no object or array ends only at what follows it.
        if (this.#record && open.length === this.#recordDepth) found.push(this.#take(text.slice(start, at - 1)));
        if (token === ',') continue;
        if (open.pop() !== token)
          throw new JsonStructureError(this.#line, `this "${token}" closes nothing that is open`);
        if (this.#record && open.length === this.#recordDepth) found.push(this.#take(text.slice(start, at)));
        if (open.length < this.#recordDepth) this.#recordDepth = this.#key === undefined ? 0 : -1;
      } else if (this.#begin(token)) start = match.index;
    }
    if (this.#record && (this.#record.text += text.slice(start)).length > MAX_RECORD_SIZE) {
      throw new JsonStructureError(this.#record.line, 'this record is longer than 64 MB. Is a bracket missing?');
    }
    return found;
  }

  /** What is left at the end of the file. */
  end(): JsonText[] {
    if (this.#open.length === 0) return this.#record ? [this.#take('')] : [];
    const problem = `the file ends before its closing "${this.#open.at(-1)}". Was it cut short?`;
    throw new JsonStructureError(this.#record?.line ?? this.#line, problem);
  }

  /** Notes a token that may begin a value, and says whether it begins a record. */
  #begin(token: string): boolean {
    const open = this.#open;
    const depth = open.length;
    if (depth === 0) this.topValues++;
    if (depth === 1 && token === '"') this.#lastString = '';
    if (depth === 2 && token === '{' && open[0] === '}' && open[1] === ']') this.listKeys.add(this.#lastString);
    const holdsRecords = this.#key === undefined ? depth === 0 : depth === 1 && this.#lastString === this.#key;
    if (token === '[' && holdsRecords && !this.#record) this.#recordDepth = depth + 1;
    if (token === '"') this.#within = 'string';
    else if (token === '[' || token === '{') open.push(token === '[' ? ']' : '}');
    if (this.#record || depth !== this.#recordDepth) return false;
    this.#record = { line: this.#line, text: '' };
    return true;
  }

  #take(last: string): JsonText {
    const { line, text } = this.#record!;
    this.#record = undefined;
    return { line, text: text + last };
  }

  /** Passes over some of a string or comment, and returns where to go on. */
  #skip(text: string, at: number): number {
    if (this.#within === 'escape') {
      this.#within = 'string';
      return at + 1;
    }
    if (this.#within !== 'string') {
      const end = text.indexOf(this.#within === 'line' ? '\n' : '*/', at);
      const next = end < 0 ? text.length : this.#within === 'line' ? end : end + 2;
      this.#line += text.slice(at, next).split('\n').length - 1;
      if (end >= 0) this.#within = undefined;
      return next;
    }
    STRING_END.lastIndex = at;
    const end = STRING_END.exec(text)?.index ?? text.length;
    if (text[end] === '\n') throw new JsonStructureError(this.#line, 'a string is not closed before the line ends');
    const isOuter = this.#open.length === 1 && this.#lastString.length < MAX_KEY;
    if (isOuter) this.#lastString += text.slice(at, Math.min(end, at + MAX_KEY));
    if (end === text.length) return end;
    this.#within = text[end] === '"' ? undefined : 'escape';
    if (isOuter && !this.#within && this.keys.size < 1000) this.keys.add(this.#lastString);
    return end + 1;
  }
}
