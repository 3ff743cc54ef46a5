// Typed text: the choice of its reading, what each reading matches, and how that is ranked.
import type { Query, TextForm, TextNode, TextWord } from 'xapling/core';
import { firstUnsettled, loosest, RELAXED_SHARE, strictness } from 'xapling/core/internal';
import { toToken } from '../mapping/encoding.js';
import { ALL, allOf, anyOf, joined, mostOf, NONE, sumOf, weighing, type Clause } from './clauses.js';
import type { CompileContext } from './context.js';
import { inRow } from './phrases.js';
import { fieldBoost } from './terms.js';
import { formMatches, weightedForm } from './text-forms.js';

/** How telling a word is, is a whole number of these parts of its inverse document frequency, so sums are exact. */
const PARTS = 64;
/** What two words earn for standing together as they were typed, and the first for starting a field. */
const [NEARNESS, START] = [0.1, 0.3];
/** Past this many words, the bonuses would take more clauses than they are worth. */
const MOST_PLACED_WORDS = 16;

function formsOf({ reading = 'strict' }: TextNode, { forms }: TextWord): readonly TextForm[] {
  return reading === 'strict' ? forms.filter(({ typos }) => !typos) : forms;
}

/** Matches the documents that have a word in any of the forms that the node's reading allows. */
export function wordMatches(context: CompileContext, node: TextNode, word: TextWord): Clause {
  return anyOf(formsOf(node, word).map((form) => formMatches(context, node.fields, form)));
}

/** Weighs each document by how telling its words are together. Only a typo makes a word less telling. */
function telling(context: CompileContext, node: TextNode): Clause {
  const { lookups } = context;
  const total = lookups.count(ALL);
  const words = node.words.map((word) => {
    if (word.need === 'never') return NONE;
    const found = word.forms
      .map((form) => ({ form, clause: formMatches(context, node.fields, form) }))
      .map((one) => ({ ...one, documents: lookups.count(one.clause) }))
      .filter(({ documents }) => documents > 0)
      .sort((a, b) => b.form.quality - a.form.quality);
    if (found.length === 0) return NONE;
    const best = found[0].form;
    const documents = Math.max(...found.filter(({ form }) => form.typos === best.typos).map((one) => one.documents));
    const rarity = PARTS * word.factor * Math.log2((total + 1) / (documents + 0.5));
    const [typed, mistyped] = [found.filter(({ form }) => !form.typos), found.filter(({ form }) => form.typos)];
    return mostOf([
      weighing(anyOf(typed.map(({ clause }) => clause)), Math.ceil(rarity)),
      ...mistyped.map(({ form, clause }) => weighing(clause, Math.ceil(rarity * (form.quality / best.quality)))),
    ]);
  });
  const fixed = node.words.filter(({ need }) => need === 'always').map((word) => wordMatches(context, node, word));
  return joined({ must: [sumOf(words)], filter: fixed });
}

export function textMatches(context: CompileContext, node: TextNode): Clause {
  if (node.reading === 'relaxed') {
    const query = telling(context, node);
    return query === NONE ? NONE : { function_score: { query, min_score: (node.least ?? 0) - 0.5 } };
  }
  const needed = node.words.filter(({ need }) => need !== 'never');
  return needed.length === 0 ? NONE : allOf(needed.map((word) => wordMatches(context, node, word)));
}

/** The bonuses for words that stand as they were typed. */
function placed({ fields }: CompileContext, node: TextNode, factor: number): Clause[] {
  if (node.words.length > MOST_PLACED_WORDS) return [];
  const typed = node.words
    .map(({ forms }) => forms.at(0))
    .map((form) => (form?.before?.length ? undefined : form?.word));
  return node.fields.flatMap(({ prefix, positions, weight }) => {
    const field = positions ? fields.terms.get(prefix) : undefined;
    if (!field) return [];
    return typed.map((word, i) => {
      if (word === undefined) return NONE;
      const before = typed[i - 1];
      if (before !== undefined) return inRow(field, [[before], [word]], factor * fieldBoost(weight) * NEARNESS);
      const match = { span_term: { [field.name]: toToken(word) } };
      return i === 0 ? { span_first: { match, end: 1, boost: factor * fieldBoost(weight) * START } } : NONE;
    });
  });
}

export function weightedText(context: CompileContext, node: TextNode, factor: number): Clause {
  const isRelaxed = node.reading === 'relaxed';
  const [must, should]: Clause[][] = [[], placed(context, node, factor)];
  for (const word of node.words) {
    const forms = formsOf(node, word).map((form) =>
      weightedForm(context, node.fields, form, factor * word.factor * form.quality),
    );
    (isRelaxed || word.need === 'never' ? should : must).push(mostOf(forms));
  }
  return joined({ must, should, filter: must.length > 0 ? [] : [textMatches(context, node)] });
}

/** The strictest reading under which a text finds anything among some documents, or `undefined` while lookups are due. */
function choose(context: CompileContext, node: TextNode, among: Clause): TextNode | undefined {
  const { lookups } = context;
  const hasTypos = node.words.some(({ forms }) => forms.some(({ typos }) => typos));
  for (const reading of hasTypos ? (['strict', 'typos'] as const) : (['strict'] as const)) {
    const read = { ...node, reading };
    const matches = allOf([textMatches(context, read), among]);
    const finds = !lookups.incomplete && lookups.count(matches) > 0;
    if (lookups.incomplete) return undefined;
    if (finds) return read;
  }
  const relaxed = { ...node, reading: 'relaxed' } as const;
  const weighed = node.relax ? joined({ must: [telling(context, relaxed)], filter: [among] }) : NONE;
  const least = lookups.incomplete
    ? 0
    : Math.ceil(RELAXED_SHARE * strictness(node.words.length) * (lookups.best(weighed, 1).at(0)?.weight ?? 0));
  if (lookups.incomplete) return undefined;
  return least > 0 ? { ...relaxed, least } : { ...node, reading: 'strict' };
}

/** The node with only the forms that its reading uses, which are those that a highlight marks. */
function narrowed(node: TextNode): TextNode {
  return { ...node, words: node.words.map((word) => ({ ...word, forms: formsOf(node, word) })) };
}

/** Gives each typed text of a query its reading, from left to right. With `isStrict`, it asks nothing of the server. */
export function settleText(context: CompileContext, query: Query, isStrict: boolean): Query {
  for (let found; (found = firstUnsettled(query.node));) {
    const { text, conditions } = found;
    let chosen: TextNode | undefined = { ...text, reading: 'strict' };
    // What is excluded is excluded as it was typed.
    if (conditions && !isStrict) {
      const [met, excluded] = [false, true].map((side) =>
        conditions.flatMap(({ node, excludes }) =>
          excludes === side ? [context.matches(side ? node : loosest(node))] : [],
        ),
      );
      chosen = choose(context, text, allOf(met, excluded));
    }
    if (!chosen) break;
    query = query.replaceText(text, narrowed(chosen));
  }
  return query;
}
