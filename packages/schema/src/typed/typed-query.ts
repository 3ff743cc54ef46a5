import { InvalidArgumentError, Query, type SearchedField, type TextWord } from 'xapling/core';
import { describeValue, optionReader } from 'xapling/core/internal';
import type { CompiledSchema, FieldChoice } from '../model/compiled-schema.js';
import type { Thesaurus } from '../parse/synonyms.js';
import type { TextScope } from '../text/index.js';
import { synonymForms } from './synonym-forms.js';
import { COMMON_FACTOR, MOST_TYPED_WORDS } from './tuning.js';
import { typedWords, type TypedWord } from './typed-words.js';
import { FormMaker } from './form-maker.js';

/** The options of `queryText`. `allow` and `deny` choose among the free-text fields. */
export interface TextQueryOptions<Name extends string = string> extends FieldChoice<Name> {
  /** The last word may be unfinished, as in search as you type. */
  readonly partial?: boolean | undefined;
  /** `false` never forgives a typing error. */
  readonly typos?: boolean | undefined;
  /** `false` never drops a word. */
  readonly relax?: boolean | undefined;
}

const readOptions = optionReader<TextQueryOptions>('queryText', { allow: 0, deny: 0, partial: 0, typos: 0, relax: 0 });

/** What every query over one set of fields needs. */
interface Prepared {
  /** As the engine has checked them, so that it need not do so for each query. */
  fields: readonly SearchedField[];
  readonly forms: FormMaker;
}

const preparedScopes = new WeakMap<TextScope, Prepared>();

function prepare(scope: TextScope): Prepared {
  let prepared = preparedScopes.get(scope);
  if (prepared) return prepared;
  const fields = scope.fields.map(({ prefix, positions, stemPrefix, stemmer, partPrefix, lengthSlot, weight }) => {
    return { prefix, positions, stemPrefix, stemmer: stemmer?.language, partPrefix, lengthSlot, weight };
  });
  preparedScopes.set(scope, (prepared = { fields, forms: new FormMaker(scope) }));
  return prepared;
}

/**
 * Stop words are not needed, unless there are no others. A word is one only in every field that has some: `hat` is one
 * in German, and may be meant in English. An unfinished word is none yet, and one in capitals is taken for a name.
 */
function stopWords(typed: readonly TypedWord[], { fields }: TextScope, isShouted: boolean): boolean[] {
  const stopped = fields.filter(({ stopper }) => stopper);
  const isStop = typed.map(({ written, words: [word], kind, isOpen }) => {
    const isName = !isShouted && written.length > 1 && written === written.toUpperCase() && written !== word;
    return (
      kind === 'word' && !isOpen && !isName && stopped.length > 0 && stopped.every((field) => field.isStopWord(word))
    );
  });
  return isStop.includes(false) ? isStop : isStop.fill(false);
}

function textWords(
  text: string,
  scope: TextScope,
  thesaurus: Thesaurus | undefined,
  options: TextQueryOptions,
): TextWord[] {
  const { forms } = prepare(scope);
  const typed = typedWords(text, scope, options.partial === true);
  const isTyped = typed.length <= MOST_TYPED_WORDS;
  const withTypos = isTyped && options.typos !== false;
  const isShouted = text === text.toUpperCase();
  const isStop = stopWords(typed, scope, isShouted);
  const isCommon = typed.map(
    ({ written, kind, isOpen }, i) =>
      isStop[i] || (kind === 'word' && !isOpen && scope.isCommonWord(isShouted ? written.toLowerCase() : written)),
  );
  const joined = isTyped ? forms.joined(typed) : undefined;
  const synonyms = thesaurus && synonymForms(typed, thesaurus, scope, forms, withTypos);
  return typed.map((word, i) => ({
    text: word.written,
    need: word.kind === 'quoted' ? 'always' : isStop[i] ? 'never' : 'usually',
    factor: isCommon[i] && isCommon.includes(false) ? COMMON_FACTOR : 1,
    forms: [
      ...forms.asTyped(word),
      ...(isTyped && word.kind === 'word' ? forms.split(word.words[0]) : []),
      ...(joined?.[i] ?? []),
      ...(synonyms?.[i] ?? []),
      ...(withTypos && !isStop[i] ? forms.mistyped(word) : []),
    ],
  }));
}

/** What `queryText` returns, before the default exclusions. */
export function typedQuery(
  schema: CompiledSchema,
  text: string,
  given: TextQueryOptions | undefined,
  thesaurus: Thesaurus | undefined,
): Query {
  const options = readOptions(given);
  if (typeof text !== 'string') throw new InvalidArgumentError(`queryText takes text, not ${describeValue(text)}.`);
  for (const name of ['partial', 'typos', 'relax'] as const) {
    if (options[name] == null || typeof options[name] === 'boolean') continue;
    throw new InvalidArgumentError(`${name} is true or false, not ${describeValue(options[name])}.`);
  }
  // `allow` can bring in a field that is not searched by default.
  const offered = schema.textFields.filter((field) => options.allow?.length || field.searchByDefault);
  const scope = schema.textScope(schema.choose(offered, options));
  const prepared = prepare(scope);
  const words = textWords(text, scope, thesaurus, options);
  const query = Query.text({ fields: prepared.fields, words, relax: options.relax !== false });
  if (query.node.kind === 'text') prepared.fields = query.node.fields;
  return query;
}
