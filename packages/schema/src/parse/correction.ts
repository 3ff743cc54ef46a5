import type { SpellCorrector, TextScope } from '../text/index.js';
import { ContextNames, type Context } from './context.js';
import { lex } from './lexer.js';
import { findSynonyms } from './synonym-match.js';
import { overlook, type Leaf } from './syntax.js';

/** A stretch of a query string that holds words to search for, and the fields that they are searched in. */
interface CorrectableSpan {
  readonly start: number;
  readonly end: number;
  readonly scope: TextScope;
}

/** Leaves out the syntax, the values of filters, macros, patterns, and words that have stored synonyms. */
function correctableSpans(text: string, context: Context): CorrectableSpan[] {
  const { vocabulary, shared, own, thesaurus } = context;
  const tokens = lex(text, new ContextNames(context), overlook);
  const leaves: Leaf[] = [];
  tokens.forEach((token, i) => token.kind === 'leaf' && (leaves[i] = token));
  const spans: CorrectableSpan[] = [];
  for (let i = 0; i < leaves.length; i++) {
    const leaf = leaves[i];
    if (!leaf || leaf.range || own?.find(leaf) || shared?.macros.find(leaf)) continue;
    const scope = leaf.name === undefined ? context.scope : vocabulary?.target(leaf.name)?.scope;
    if (!scope || (leaf.suffix !== '' && !(leaf.quoted && leaf.suffix[0] === '~'))) continue;
    const synonyms = thesaurus && !leaf.quoted && findSynonyms(thesaurus, scope, leaves, i);
    if (synonyms) i += synonyms.length - 1;
    else spans.push({ start: leaf.textStart, end: leaf.end - leaf.suffix.length, scope });
  }
  return spans;
}

/** The query string with its unknown words corrected, and all else as it was typed. */
export async function correctSpelling(corrector: SpellCorrector, text: string, context: Context): Promise<string> {
  let corrected = '';
  let copied = 0;
  for (const { start, end, scope } of correctableSpans(text, context)) {
    corrected += text.slice(copied, start) + (await corrector.correct(scope.fields, text.slice(start, end)));
    copied = end;
  }
  return corrected + text.slice(copied);
}
