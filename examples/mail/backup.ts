import { isDeepStrictEqual } from 'node:util';
import { InvalidArgumentError, type SearchConnection } from 'xapling';
import { readText } from './files/text.js';
import type { Message } from './message.js';
import type { MailStore } from './store.js';

/** The lines of a backup in JSON Lines: the revision that it is good for, then each message changed after `since`. */
export async function* dumpLabels(conn: SearchConnection<Message>, since: number): AsyncGenerator<string> {
  yield JSON.stringify({ revision: conn.revision, since });
  for await (const change of conn.iterChangesSince(since, { select: ['labels'] })) {
    if (change.type === 'changed') yield JSON.stringify({ id: change.id, labels: change.entity.labels.toSorted() });
  }
}

function* linesOf(path: string): Generator<string> {
  let rest = '';
  for (const chunk of readText(path)) {
    const lines = (rest + chunk).split('\n');
    rest = lines.pop()!;
    yield* lines;
  }
  yield rest;
}

function readLine(line: string): { id?: unknown; labels?: unknown; revision?: unknown } {
  try {
    // Fatal, so that a dump saved again in a legacy charset is refused rather than restored with other labels.
    return Object(JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(Buffer.from(line, 'latin1'))));
  } catch {
    return {};
  }
}

function* readDump(path: string): Generator<[string, string[]]> {
  let number = 0;
  for (const line of linesOf(path)) {
    number++;
    // Unless it is run with --silent, npm prints the script's name on lines that start with ">".
    if (/^(\xef\xbb\xbf)?(>|\s*$)/.test(line)) continue;
    const { id, labels, revision } = readLine(line);
    if (typeof id === 'string' && Array.isArray(labels) && labels.every((label) => typeof label === 'string')) {
      yield [id, [...new Set(labels)].sort()];
    } else if (typeof revision !== 'number') {
      throw new InvalidArgumentError(
        `${path}, line ${number}: expected UTF-8 such as {"id":"a@b","labels":["inbox"]}. Nothing was restored.`,
      );
    }
  }
}

/**
 * Gives messages the labels that they have in some dumps, of which the last counts, all in one commit. The labels of a
 * message that is not in the index wait for it.
 */
export function restoreLabels(
  store: MailStore,
  paths: readonly string[],
): Promise<{ changed: number; waiting: number }> {
  const wanted = new Map(paths.flatMap((path) => [...readDump(path)]));
  return store.transaction(async (batch) => {
    const changes: [string, string[]][] = [];
    let waiting = 0;
    for (const [id, labels] of wanted) {
      if (!store.ledger.indexed(id)) {
        store.ledger.setAbsent(id, { labels });
        waiting++;
      } else if (!isDeepStrictEqual((await batch.getDocument(id)).labels.toSorted(), labels))
        changes.push([id, labels]);
    }
    for (const [id, labels] of changes) await batch.relabel(id, { set: { labels } });
    return { changed: changes.length, waiting };
  });
}
