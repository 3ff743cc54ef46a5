import type { SearchedField, TextForm, TextNode } from '../query/text-node.js';
import { EditDistance } from '../spelling/edit-distance.js';
import { SnippetLeaf, type SnippetTarget } from './target.js';

function addWord(leaf: SnippetLeaf, { prefix, stemPrefix }: SearchedField, word: string, stem?: string): SnippetLeaf {
  if (!leaf.words.includes(word)) leaf.words.push(word);
  leaf.terms.push(prefix + word);
  if (stem) {
    leaf.stems.push(stem);
    leaf.terms.push(stemPrefix + stem);
  }
  leaf.key += `${word}\0${stem}\0`;
  return leaf;
}

/** Adds the last word of a form. */
function addForm(
  leaf: SnippetLeaf,
  { word, match, distance, stems }: TextForm,
  field: SearchedField,
  index: number,
): SnippetLeaf {
  if (distance) leaf.near.push(new EditDistance(word, distance, { fixedPrefix: 0, partial: match === 'prefix' }));
  else if (match === 'prefix') leaf.beginnings.push(word);
  else if (match === 'infix') leaf.infixes.push(word);
  else return addWord(leaf, field, word, stems?.[index]);
  leaf.key += `${word}\0${match} ${distance}\0`;
  return leaf;
}

/** What typed text asks to see in the field with this prefix. The one-word forms of a typed word are one target. */
export function typedTargets({ fields, words }: TextNode, prefix: string): SnippetTarget[] {
  const index = fields.findIndex((field) => field.prefix === prefix);
  if (index < 0) return [];
  const field = fields[index];
  return words.flatMap(({ forms }) => {
    const single = new SnippetLeaf({ typed: true });
    const targets: SnippetTarget[] = [];
    for (const form of forms) {
      if (form.fields?.includes(index) === false) continue;
      if (!form.before?.length) {
        addForm(single, form, field, index);
        continue;
      }
      const leaves = form.before.map((word) => addWord(new SnippetLeaf({ typed: true }), field, word));
      leaves.push(addForm(new SnippetLeaf({ typed: true }), form, field, index));
      targets.push({ leaves, window: leaves.length, ordered: true });
    }
    return single.isEmpty ? targets : [{ leaves: [single], window: 1, ordered: true }, ...targets];
  });
}
