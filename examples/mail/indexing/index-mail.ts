import { realpathSync, statSync } from 'node:fs';
import { dirname, sep } from 'node:path';
import { InvalidArgumentError } from 'xapling';
import { flagsOf } from '../files/flags.js';
import { digestOf, readMessages } from '../files/messages.js';
import { folderOf, stampOf, walk, type Listing } from '../files/walk.js';
import { parseMail } from '../mime/parse.js';
import type { MailStore } from '../store.js';
import { ChangeQueue, type FinishedFile } from './change-queue.js';

/** What a run did. */
export interface IndexReport {
  readonly added: number;
  readonly updated: number;
  readonly removed: number;
  /** How many messages went through the MIME parser for being new or changed. */
  readonly parsed: number;
  /** The new or changed files that are not mail. */
  readonly ignored: number;
  /** What could not be read. What is known of these is left as it was. */
  readonly unreadable: readonly { readonly path: string; readonly reason: string }[];
}

const isWithin = (path: string, folder: string): boolean => path === folder || path.startsWith(folder + sep);

/** One pass over a file or a directory. */
class Run {
  readonly #store: MailStore;
  readonly #root: string;
  readonly #queue: ChangeQueue;
  /** Losses wait until every file has been read, so that a message that has moved never leaves the index. */
  readonly #losses: FinishedFile[] = [];
  readonly #unreadable: { path: string; reason: string }[] = [];
  #parsed = 0;
  #ignored = 0;

  constructor(store: MailStore, root: string, commitEvery: number) {
    this.#store = store;
    this.#root = root;
    this.#queue = new ChangeQueue(store, commitEvery);
  }

  async overFile(stamp: string): Promise<IndexReport> {
    const path = this.#root;
    if (this.#store.ledger.stampsIn(dirname(path)).get(path) !== stamp) await this.#read(path, stamp);
    return this.#finish();
  }

  async overDirectory(): Promise<IndexReport> {
    const unseen = new Set(this.#store.ledger.directories().filter((directory) => isWithin(directory, this.#root)));
    for (const listing of walk(this.#root, (path, error) => this.#unreadable.push({ path, reason: error.message }))) {
      unseen.delete(listing.directory);
      await this.#compare(listing);
    }
    for (const directory of unseen) await this.#compare({ directory, stamps: new Map() });
    return this.#finish();
  }

  async #compare({ directory, stamps }: Listing): Promise<void> {
    const { ledger } = this.#store;
    const known = ledger.stampsIn(directory);
    for (const [path, stamp] of stamps) if (known.get(path) !== stamp) await this.#read(path, stamp);
    for (const path of known.keys()) {
      if (stamps.has(path) || this.#unreadable.some((other) => isWithin(path, other.path))) continue;
      this.#losses.push({ path, stamp: undefined, lost: [...ledger.offsetsIn(path).keys()] });
    }
  }

  /** Messages are known by their bytes, so one rule covers an mbox that grew or was rewritten, and a renamed file. */
  async #read(path: string, stamp: string): Promise<void> {
    const { ledger } = this.#store;
    const known = ledger.offsetsIn(path);
    const seen = new Set<string>();
    try {
      for (const { text, digest, offset, kind } of readMessages(path)) {
        if (seen.has(digest)) continue;
        seen.add(digest);
        if (known.get(digest) === offset) continue;
        const place = { path, digest, offset, folder: folderOf(this.#root, path, kind), flags: flagsOf(path, text) };
        const twin = ledger.copyWithDigest(digest);
        if (twin) {
          await this.#queue.addCopy({ ...twin, ...place });
          continue;
        }
        const mail = await parseMail(text);
        const json = JSON.stringify(mail);
        this.#parsed++;
        await this.#queue.addCopy(
          { ...place, id: mail.id, version: digestOf(json) },
          { mail, characters: json.length },
        );
      }
    } catch (error) {
      if (!(error instanceof Error && 'syscall' in error)) throw error;
      this.#unreadable.push({ path, reason: error.message });
      return;
    }
    if (seen.size === 0 && !stamp.startsWith('0 ')) {
      if (path === this.#root) {
        throw new InvalidArgumentError(
          `${path} is not mail: it starts with neither a "From " line nor headers. If it is compressed, unpack it first.`,
        );
      }
      this.#ignored++;
    }
    const file = { path, stamp, lost: [...known.keys()].filter((digest) => !seen.has(digest)) };
    if (file.lost.length > 0) this.#losses.push(file);
    else await this.#queue.finishFile(file);
  }

  async #finish(): Promise<IndexReport> {
    for (const file of this.#losses) await this.#queue.finishFile(file);
    await this.#queue.commit();
    return { ...this.#queue.counts, parsed: this.#parsed, ignored: this.#ignored, unreadable: this.#unreadable };
  }
}

/**
 * Brings the index up to date with an mbox, a message or a directory of these and Maildirs. Mail that was indexed from
 * other paths stays. A run that is stopped keeps what it has committed, and the next one goes on from there.
 */
export function indexMail(store: MailStore, path: string, { commitEvery = 2000 } = {}): Promise<IndexReport> {
  const root = realpathSync(path);
  const stats = statSync(root, { bigint: true });
  const run = new Run(store, root, commitEvery);
  return stats.isDirectory() ? run.overDirectory() : run.overFile(stampOf(stats));
}
