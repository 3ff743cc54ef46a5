/** A word of a text that the index lacks. */
export interface Misspelling {
  /** Where it stands, each time that it was typed. */
  readonly places: { readonly start: number; readonly end: number }[];
  /** The nearest word of the index, folded. */
  readonly nearest: string;
  /** Every word that it may have been meant for, folded, the likeliest first. */
  readonly candidates: () => Promise<readonly string[]>;
}

/** The searches that one correction may run. */
const MAX_SEARCHES = 100;
/** A text with more misspelt words than this is pasted, and its words are corrected one by one. */
const MAX_MISSPELLINGS = 6;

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

/**
 * Chooses a word for each misspelt one so that the text finds something. The likeliest are tried first, a word at a
 * time, with the words that are still to be chosen left out. It gives `undefined` if no choice has hits.
 */
export async function fittingWords(
  text: string,
  misspellings: readonly Misspelling[],
  finds: (text: string) => Promise<boolean>,
): Promise<readonly string[] | undefined> {
  let searches = 0;
  const fits = async (words: readonly string[]): Promise<boolean> =>
    searches++ < MAX_SEARCHES && finds(replaced(text, misspellings, (index) => words.at(index)));
  const extend = async (chosen: readonly string[]): Promise<readonly string[] | undefined> => {
    if (chosen.length === misspellings.length) return chosen;
    for (const word of await misspellings[chosen.length].candidates()) {
      const whole = (await fits([...chosen, word])) ? await extend([...chosen, word]) : undefined;
      if (whole) return whole;
    }
    return undefined;
  };
  const nearest = misspellings.map((misspelling) => misspelling.nearest);
  if (await fits(nearest)) return nearest;
  return misspellings.length > MAX_MISSPELLINGS ? undefined : extend([]);
}
