import { amount, bounded, choice, flag, list, record, refuse, text, whole, word } from '../argument.js';
import { checkSlot, type Slot } from '../document/value.js';

/** A free-text field in which typed words are looked for. */
export interface SearchedField {
  /** Starts the terms of its words, which have positions if `positions` is set. */
  readonly prefix: string;
  readonly positions: boolean;
  /** Starts the terms of its stems. */
  readonly stemPrefix: string;
  /** The name of the stemmer that made those, if it has one. */
  readonly stemmer?: string;
  /** Starts the terms for the pieces of its words and their stems, each with the position of its word. */
  readonly partPrefix?: string;
  /** Holds its number of words. */
  readonly lengthSlot: Slot;
  readonly weight: number;
}

/** One way in which a text can have a typed word. */
export interface TextForm {
  /** Words that must come just before `word`, in order. */
  readonly before?: readonly string[];
  readonly word: string;
  /** Whether `word` is a whole word of the text, the start of one, or any part of one. */
  readonly match: 'word' | 'prefix' | 'infix';
  /** Looks for pieces of words, such as `user` of `getUserName`. Several must then be pieces of one word. */
  readonly inner?: boolean;
  /** For each field, the stem by which other inflections of a whole word match too, or `''` for none. */
  readonly stems?: readonly string[];
  /** Matches what is exactly this many edits away from `word`, instead of `word` itself. */
  readonly distance?: number;
  /** How many typing errors it supposes. A form with any has no part in the strict reading. */
  readonly typos?: number;
  /** How many positions it takes, if that is not its number of words. */
  readonly width?: number;
  /** Whether it may have the same position as the typed word before it, as `moonbeam` has for `moon beam`. */
  readonly shared?: boolean;
  /** The indexes of the only fields in which it counts. */
  readonly fields?: readonly number[];
  /** What it is worth beside the word as it was typed: above 0, and at most 1. */
  readonly quality: number;
}

/** A typed word, or a quoted phrase. A document has it if it has any of its forms. */
export interface TextWord {
  /** As it was typed. */
  readonly text: string;
  /** Whether a match must have it: in every reading, in all but the relaxed one, or in none. */
  readonly need: 'always' | 'usually' | 'never';
  /** Multiplies its weight, and how telling it is. */
  readonly factor: number;
  readonly forms: readonly TextForm[];
}

/**
 * Words that someone typed, matched by the strictest of three readings that finds anything: all words; all words,
 * with the forms that have typos; or, if `relax` is set, the most telling words that can be had. A search settles on
 * one, and `MSet.query` holds the node with that `reading` and only the forms that it uses.
 */
export interface TextNode {
  readonly kind: 'text';
  readonly fields: readonly SearchedField[];
  readonly words: readonly TextWord[];
  readonly relax: boolean;
  readonly reading?: 'strict' | 'typos' | 'relaxed';
  /** In the relaxed reading, how telling the words of a match must be together. */
  readonly least?: number;
}

/** What `Query.text` takes. */
export type TextOptions = Omit<TextNode, 'kind'>;

const MOST_TYPOS = 2;

/** Nodes and lists that were checked and frozen here, and need not be copied again. */
const sound = new WeakSet<object>();

/** Checks and freezes a node. */
export function textNode(options: TextOptions): TextNode {
  if (sound.has(options)) return options as TextNode;
  const { reading, least } = record('The options', options);
  const fields = sound.has(options.fields) ? options.fields : list('fields', options.fields, searchedField);
  sound.add(fields);
  const node: TextNode = {
    kind: 'text',
    fields,
    words: list('words', options.words, (given) => textWord(given, fields.length)),
    relax: flag('relax', options.relax),
    ...(reading !== undefined && { reading: choice('reading', reading, ['strict', 'typos', 'relaxed'] as const) }),
    ...(least !== undefined && { least: amount('least', least) }),
  };
  sound.add(Object.freeze(node));
  return node;
}

function searchedField(field: SearchedField): SearchedField {
  const { prefix, positions, stemPrefix, stemmer, partPrefix, lengthSlot, weight } = record('A field', field);
  return Object.freeze({
    prefix: text('prefix', prefix),
    positions: flag('positions', positions),
    stemPrefix: text('stemPrefix', stemPrefix),
    ...(stemmer !== undefined && { stemmer: word('stemmer', stemmer) }),
    ...(partPrefix !== undefined && { partPrefix: text('partPrefix', partPrefix) }),
    lengthSlot: checkSlot(lengthSlot),
    weight: bounded('weight', weight, Number.MIN_VALUE, 1e100),
  });
}

function textWord(given: TextWord, fieldCount: number): TextWord {
  return Object.freeze({
    text: text('text', record('A word', given).text),
    need: choice('need', given.need, ['always', 'usually', 'never'] as const),
    factor: bounded('factor', given.factor, 0, 1000),
    forms: list('forms', given.forms, (form) => textForm(form, fieldCount)),
  });
}

function textForm(given: TextForm, fieldCount: number): TextForm {
  const { before, inner, stems, distance, typos, width, shared, fields } = record('A form', given);
  const form: { -readonly [K in keyof TextForm]: TextForm[K] } = {
    word: word('word', given.word),
    match: choice('match', given.match, ['word', 'prefix', 'infix'] as const),
    quality: bounded('quality', given.quality, 1e-6, 1),
  };
  if (before !== undefined) form.before = list('before', before, (one) => word('A word', one));
  if (inner !== undefined) form.inner = flag('inner', inner);
  if (stems !== undefined) form.stems = list('stems', stems, (stem) => text('A stem', stem));
  if (distance !== undefined) form.distance = whole('distance', bounded('distance', distance, 1, MOST_TYPOS));
  if (typos !== undefined) form.typos = whole('typos', bounded('typos', typos, 1, MOST_TYPOS));
  if (width !== undefined) form.width = whole('width', width, 1);
  if (shared !== undefined) form.shared = flag('shared', shared);
  if (fields !== undefined)
    form.fields = list('fields', fields, (index) => whole('A field', bounded('A field', index, 0, fieldCount - 1)));
  if (form.before?.length && (distance || form.match === 'infix'))
    refuse('A form of several words', 'one without a distance, that ends in a word or a prefix', form.word);
  return Object.freeze(form);
}
