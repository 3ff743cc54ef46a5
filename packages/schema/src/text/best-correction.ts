/** A word of a text that the index lacks. */
export interface Misspelling {
  /** Where it stands, each time that it was typed. */
  readonly places: { readonly start: number; readonly end: number }[];
  /** The words of the index that are the fewest edits away, folded, the most frequent first. There is at least one. */
  readonly nearest: readonly string[];
  /** Every word that it may have been meant for, folded, the likeliest first. */
  readonly candidates: () => Promise<readonly string[]>;
}

/** The searches that one correction may run among words that are not the nearest. */
const MAX_SEARCHES = 100;
/** A text with more misspelt words than this is pasted, and its words are corrected one by one. */
const MAX_MISSPELLINGS = 6;
/** Up to this many misspelt words are chosen together, with so many choices kept for each. */
const MAX_WEIGHED = 3;
const CHOICES = 6;

/** Searches for a text that is being corrected. */
export interface Judge {
  readonly finds: (text: string) => Promise<boolean>;
  readonly count: (text: string) => Promise<number>;
}

/** The text with each misspelt word replaced. One that has no replacement in the list is left out. */
export function replaced(
  text: string,
  misspellings: readonly Misspelling[],
  replace: (index: number, written: string) => string | undefined,
): string {
  const places = misspellings.flatMap(({ places: own }, index) => own.map((place) => ({ ...place, index })));
  let result = '';
  let copied = 0;
  for (const { start, end, index } of places.sort((a, b) => a.start - b.start)) {
    result += text.slice(copied, start) + (replace(index, text.slice(start, end)) ?? '');
    copied = end;
  }
  return result + text.slice(copied);
}

/** Of the nearest words, those with which the text has the most hits: `harry potter`, though `mary` is commoner. */
async function commonest(
  text: string,
  misspellings: readonly Misspelling[],
  { count }: Judge,
): Promise<readonly string[] | undefined> {
  let best = [{ words: [] as string[], hits: 0 }];
  for (const { nearest } of misspellings) {
    const choices = best.flatMap(({ words }) => nearest.slice(0, CHOICES).map((word) => [...words, word]));
    const counted = [];
    for (const words of choices)
      counted.push({ words, hits: await count(replaced(text, misspellings, (index) => words.at(index))) });
    best = counted
      .filter(({ hits }) => hits > 0)
      .sort((a, b) => b.hits - a.hits)
      .slice(0, CHOICES);
  }
  return best.at(0)?.words;
}

/**
 * Chooses a word for each misspelt one so that the text finds something. If the nearest will not do, others are tried, a
 * word at a time, with the words that are still to be chosen left out. It gives `undefined` if no choice has hits.
 */
export async function fittingWords(
  text: string,
  misspellings: readonly Misspelling[],
  judge: Judge,
): Promise<readonly string[] | undefined> {
  const isAlone = misspellings.length === 1 && replaced(text, misspellings, () => undefined).trim() === '';
  const hasChoice = misspellings.some(({ nearest }) => nearest.length > 1);
  const isWeighed = hasChoice && !isAlone && misspellings.length <= MAX_WEIGHED;
  const best = isWeighed ? await commonest(text, misspellings, judge) : undefined;
  if (best) return best;
  let searches = 0;
  const fits = async (words: readonly string[]): Promise<boolean> =>
    searches++ < MAX_SEARCHES && judge.finds(replaced(text, misspellings, (index) => words.at(index)));
  const extend = async (chosen: readonly string[]): Promise<readonly string[] | undefined> => {
    if (chosen.length === misspellings.length) return chosen;
    for (const word of await misspellings[chosen.length].candidates()) {
      const whole = (await fits([...chosen, word])) ? await extend([...chosen, word]) : undefined;
      if (whole) return whole;
    }
    return undefined;
  };
  const nearest = misspellings.map((misspelling) => misspelling.nearest[0]);
  if (await fits(nearest)) return nearest;
  return misspellings.length > MAX_MISSPELLINGS ? undefined : extend([]);
}
