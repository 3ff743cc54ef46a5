import { tokenize, type TextForm } from 'xapling/core';
import { WordIndex } from 'xapling/core/internal';
import type { Reduce, ThesaurusEntry, Thesaurus } from '../parse/synonyms.js';
import { reductions } from '../parse/synonym-match.js';
import type { TextScope } from '../text/index.js';
import { allowedTypos } from '../text/tuning.js';
import { sequenceWords } from '../text/word-groups.js';
import { MOST_GUESSED_SYNONYMS, QUALITY, SHORTEST_PART } from './tuning.js';
import type { TypedWord } from './typed-words.js';
import type { FormMaker } from './form-maker.js';

/** A word of the thesaurus that a typed word may mean. */
interface Meaning {
  readonly word: string;
  readonly typos: number;
  readonly quality: number;
}

const wordsByThesaurus = new WeakMap<Thesaurus, WordIndex>();

function wordsOf(thesaurus: Thesaurus): WordIndex {
  let index = wordsByThesaurus.get(thesaurus);
  if (index) return index;
  index = new WordIndex([...new Set(thesaurus.entries.flatMap(({ words }) => words))].sort());
  wordsByThesaurus.set(thesaurus, index);
  return index;
}

/** The word itself first, then those that it begins, and then its near misses. */
function meanings(typed: TypedWord, isFirst: boolean, thesaurus: Thesaurus, withTypos: boolean): Meaning[] {
  if (typed.kind === 'quoted') return [];
  const word = typed.kind === 'word' ? typed.words[0] : tokenize(typed.written, { nGrams: false })[0].word;
  const isBegun = typed.isOpen && (word.length >= SHORTEST_PART || !isFirst);
  const typos = withTypos && typed.kind === 'word' && !/\d/.test(word) ? allowedTypos(word) : 0;
  const begun = isBegun ? wordsOf(thesaurus).near(word, 0, { partial: true }) : [];
  const near = typos > 0 ? wordsOf(thesaurus).near(word, typos) : [];
  const guesses = [
    ...begun.map((found) => ({ word: found.word, typos: 0, quality: QUALITY.prefix })),
    ...near.map((found) => ({ word: found.word, typos: found.distance, quality: QUALITY.typo ** found.distance })),
  ].filter((guess) => guess.word !== word);
  return [{ word, typos: 0, quality: 1 }, ...(isFirst ? guesses.slice(0, MOST_GUESSED_SYNONYMS) : guesses)];
}

/** What the words after the first must be taken for to spell an entry, or `undefined` if they cannot. */
function spelling({ words }: ThesaurusEntry, later: (at: number) => Meaning[], reduce: Reduce): Meaning[] | undefined {
  const found = words.slice(1).map((key, i) => later(i + 1).find(({ word }) => reduce(word) === reduce(key)));
  return found.every((meaning) => meaning !== undefined) ? found : undefined;
}

/** For each typed word, the synonyms of every entry that it spells, alone or with its neighbours. */
export function synonymForms(
  typed: readonly TypedWord[],
  thesaurus: Thesaurus,
  scope: TextScope,
  maker: FormMaker,
  withTypos: boolean,
): TextForm[][] {
  const forms = typed.map((): TextForm[] => []);
  const reducers = reductions(scope);
  typed.forEach((first, start) => {
    const later = (at: number): Meaning[] =>
      start + at < typed.length ? meanings(typed[start + at], false, thesaurus, withTypos) : [];
    const used = new Set<ThesaurusEntry>();
    for (const meaning of meanings(first, true, thesaurus, withTypos)) {
      for (const reduce of reducers) {
        for (const entry of thesaurus.startingWith(meaning.word, reduce)) {
          const field = scope.fields.findIndex(({ name }) => name === entry.field);
          const rest =
            used.has(entry) || (entry.field !== undefined && field < 0) ? undefined : spelling(entry, later, reduce);
          if (!rest) continue;
          used.add(entry);
          const all = [meaning, ...rest];
          const keyTypos = all.reduce((sum, { typos }) => sum + typos, 0);
          if (keyTypos > 2) continue;
          const quality = all.reduce((product, next) => product * next.quality, QUALITY.synonym as number);
          for (const synonym of entry.synonyms) {
            const tokens = scope.tokenize(synonym);
            if (tokens.length === 0) continue;
            const words = sequenceWords(tokens);
            const last = tokens[tokens.length - 1];
            const form: TextForm = {
              ...maker.inflected(
                words,
                last.unspaced ? words[words.length - 1] : synonym.slice(last.start, last.end),
                quality,
              ),
              width: tokens.length,
              shared: all.length > 1,
              fields: field < 0 ? undefined : [field],
              typos: keyTypos || undefined,
            };
            for (let i = 0; i < all.length; i++) forms[start + i].push(form);
          }
        }
      }
    }
  });
  return forms;
}
