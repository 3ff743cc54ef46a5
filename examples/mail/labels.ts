import { InvalidArgumentError, type IndexerConnection } from 'xapling';
import type { Message } from './message.js';
import { HIDDEN_LABELS, readQuery, SYNTAX } from './syntax.js';

/** Labels to add to and remove from the messages that match a query. */
export interface LabelRequest {
  readonly add: readonly string[];
  readonly remove: readonly string[];
  readonly query: string;
}

const USAGE = "Write it as in: label +work -inbox from:ann. The query '*' is all mail.";

/** Reads `+a -b QUERY`. A query may start with a sign too, if it names a field and is the last argument. */
export function readLabelRequest(words: readonly string[]): LabelRequest {
  const isChange = (word: string, i: number): boolean =>
    /^[+-]/.test(word) && (i < words.length - 1 || !word.includes(':'));
  const end = words.findIndex((word, i) => !isChange(word, i));
  const query = end < 0 ? '' : words.slice(end).join(' ');
  if (query.trim() === '') throw new InvalidArgumentError(`There is no query after the labels. ${USAGE}`);
  if (end === 0) throw new InvalidArgumentError(`There is no label to add or remove. ${USAGE}`);
  const signs = new Map(words.slice(0, end).map((word) => [word.slice(1), word[0]]));
  if (signs.has('')) throw new InvalidArgumentError(`A sign has no label after it. ${USAGE}`);
  const signed = (sign: string): string[] => [...signs.keys()].filter((label) => signs.get(label) === sign);
  return { add: signed('+'), remove: signed('-'), query };
}

/** Changes every match or none, in one commit, and resolves to how many messages changed and to the revision. */
export async function changeLabels(
  indexer: IndexerConnection<Message>,
  { add, remove, query: text }: LabelRequest,
): Promise<{ changed: number; revision: number }> {
  // To remove a hidden label is to name it: `-spam from:ann` could otherwise never change anything.
  const defaultExclusions = { labels: HIDDEN_LABELS.filter((label) => !remove.includes(label)) };
  await using conn = await indexer.searcher({ ...SYNTAX, defaultExclusions });
  // A search forgives a slip, but here it would change the wrong mail.
  const { query, limit } = readQuery(conn, text, { strict: true });
  let target = query;
  if (limit !== undefined) {
    const { hits } = await conn.search(query, { collapse: 'thread', sortBy: '-date', limit });
    target = query.filter(
      conn.queryField(
        'thread',
        hits.map(({ entity }) => entity.thread),
      ),
    );
  }
  // Messages that are already right keep their revision, and so stay out of the next dump.
  const lacking = add.map((label) => conn.queryAll().andNot(conn.queryField('labels', label)));
  const wrong = conn.queryComposite('or', [...lacking, conn.queryField('labels', remove)]);
  const changed = await indexer.relabel(target.filter(wrong), { add: { labels: add }, remove: { labels: remove } });
  return { changed, revision: await indexer.flush() };
}
