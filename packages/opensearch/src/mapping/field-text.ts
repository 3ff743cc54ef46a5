// The words of one field as the text that the server's analyser turns back into the same terms and positions.
import { fromToken, NO_WORD, SAME_POSITION, toToken } from './encoding.js';
import type { TermField } from './fields.js';
import { POSITION_GAP } from './mapping.js';

/** A field's content: one string, or several with a gap between them. */
export type FieldText = string | string[];

const PLAIN = /^[\w ]*$/;

function joined(words: readonly string[]): string {
  const text = words.join(' ');
  return PLAIN.test(text) && !words.some((word) => word.includes(' ')) ? text : words.map(toToken).join(' ');
}

/** `positions`, if there are any, do not fall. */
export function fieldText(field: TermField, words: readonly string[], positions?: readonly number[]): FieldText {
  if (!positions || field.holds === 'stems' || positions.every((position, i) => position === i + 1))
    return joined(words);
  const texts: string[] = [];
  let text = toToken(words[0]);
  for (let i = 1; i < words.length; i++) {
    let step = positions[i] - positions[i - 1];
    if (field.holds === 'pieces') step = Math.min(step, 1);
    if (step > POSITION_GAP) {
      texts.push(text);
      text = `${NO_WORD} `.repeat(step - POSITION_GAP - 1);
    } else {
      text += step === 0 ? SAME_POSITION : ` ${`${NO_WORD} `.repeat(step - 1)}`;
    }
    text += toToken(words[i]);
  }
  return texts.length > 0 ? [...texts, text] : text;
}

/** Every occurrence of a word in a field's content. */
export function wordsIn(text: FieldText): string[] {
  return [text]
    .flat()
    .flatMap((one) => one.split(/[ |]/))
    .flatMap((token) => (token === NO_WORD || token === '' ? [] : fromToken(token)));
}
