import { isDeepStrictEqual } from 'node:util';
import type { IndexBatch } from 'xapling';
import { flagLabels } from '../files/flags.js';
import { readMessages } from '../files/messages.js';
import type { Message } from '../message.js';
import { parseMail, type Mail } from '../mime/parse.js';
import type { MailStore } from '../store.js';
import { toEntity } from './entity.js';
import type { Copy, Indexed } from './ledger.js';

/** What happened to one message in the index. */
export type Outcome = 'added' | 'updated' | 'removed';

/** What is to become of a message. */
interface Plan {
  readonly id: string;
  readonly before: Indexed | undefined;
  /** `undefined` if no file holds it any more. */
  readonly after: Indexed | undefined;
  /** Its versions, if its text has to be indexed. */
  readonly mails?: readonly Mail[];
}

const NEW_LABELS = ['inbox'];
/** Bulk senders give one Message-ID to any number of texts. */
const MOST_VERSIONS = 16;

const distinct = (values: readonly string[]): string[] => [...new Set(values)].sort();
const without = (values: readonly string[], others: readonly string[]): string[] =>
  values.filter((value) => !others.includes(value));

/** A copy that is no longer where it was is passed over. The run that finds out why will reconcile its message again. */
async function readAgain(copies: readonly Copy[]): Promise<Mail | undefined> {
  for (const { path, offset, digest } of copies) {
    try {
      const [message] = readMessages(path, offset);
      if (message?.digest === digest) return await parseMail(message.text);
    } catch (error) {
      if (!(error instanceof Error && 'syscall' in error)) throw error;
    }
  }
  return undefined;
}

async function plan({ ledger }: MailStore, id: string, parsed: ReadonlyMap<string, Mail>): Promise<Plan> {
  const before = ledger.indexed(id);
  const copies = ledger.copiesOf(id);
  if (copies.length === 0) return { id, before, after: undefined };
  const places = {
    folders: distinct(copies.map(({ folder }) => folder)),
    flagLabels: distinct(flagLabels(copies.map(({ flags }) => flags))),
  };
  const wanted = distinct(copies.map(({ version }) => version)).slice(0, MOST_VERSIONS);
  const mails = new Map<string, Mail>();
  for (const version of isDeepStrictEqual(wanted, before?.versions) ? [] : wanted) {
    const mail = parsed.get(version) ?? (await readAgain(copies.filter((copy) => copy.version === version)));
    if (mail) mails.set(version, mail);
  }
  if (mails.size === 0) return { id, before, after: before && { ...before, ...places } };
  return { id, before, after: { versions: [...mails.keys()], ...places }, mails: [...mails.values()] };
}

/** Only a flag that has changed changes a label, so what the user did by hand stands. */
function flagChanges(before: readonly string[], after: readonly string[]): { add: string[]; remove: string[] } {
  return { add: without(after, before), remove: without(before, after) };
}

/**
 * Makes the index agree with the ledger's copies of some messages. `parsed` holds, by version, those that have just been
 * read. Text is indexed only if it is new: a change of flag, folder or thread is made in place.
 */
export async function reconcile(
  store: MailStore,
  batch: IndexBatch<Message>,
  ids: Iterable<string>,
  parsed: ReadonlyMap<string, Mail>,
): Promise<Map<string, Outcome>> {
  const { ledger, threads } = store;
  const plans: Plan[] = [];
  for (const id of ids) {
    const next = await plan(store, id, parsed);
    if (!isDeepStrictEqual(next.before, next.after)) plans.push(next);
  }
  // All reading comes first, because a batch writes out what it has buffered before it reads.
  const rewritten = plans.filter(({ after, mails }) => mails || !after);
  const oldLabels = new Map<string, string[]>();
  for (const { id, before } of rewritten) if (before) oldLabels.set(id, (await batch.getDocument(id)).labels);
  const moved = threads.update(new Map(rewritten.map(({ id, mails }) => [id, mails?.flatMap((m) => m.references)])));

  for (const { id, before, after, mails } of plans) {
    const old = before ? { ...before, labels: oldLabels.get(id) ?? [] } : ledger.absent(id);
    ledger.setIndexed(id, after);
    ledger.setAbsent(id, after ? undefined : { labels: old!.labels, flagLabels: old!.flagLabels });
    moved.delete(id);
    if (!after) {
      await batch.delete(id);
      continue;
    }
    const { add, remove } = flagChanges(old ? (old.flagLabels ?? after.flagLabels) : [], after.flagLabels);
    const place = { thread: String(threads.threadOf(id)), folders: after.folders };
    if (mails) {
      const labels = distinct([...without(old?.labels ?? NEW_LABELS, remove), ...add]);
      await batch.replace(toEntity(mails, { ...place, labels }));
    } else await batch.relabel(id, { set: place, add: { labels: add }, remove: { labels: remove } });
  }
  for (const id of moved) await batch.relabel(id, { set: { thread: String(threads.threadOf(id)) } });
  return new Map(plans.map(({ id, before, after }) => [id, !after ? 'removed' : before ? 'updated' : 'added']));
}
