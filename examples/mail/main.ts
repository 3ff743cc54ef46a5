import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import { IndexerConnection, SearchConnection } from 'xapling';
import { dumpLabels, restoreLabels } from './backup.js';
import { contactsOf } from './contacts.js';
import { changeLabels, readLabelRequest } from './labels.js';
import { Message } from './message.js';
import { searchThreads } from './search.js';
import { MailStore } from './store.js';
import { SYNTAX } from './syntax.js';
import { contactLine, counted, print, printable, threadLine } from './terminal.js';

interface Options {
  readonly db: string;
  readonly json?: boolean;
  readonly since: number;
}

/** npm runs scripts in the root of the workspace, wherever it was called. */
function fromCaller(path: string): string {
  return resolve(process.env.INIT_CWD ?? '', path);
}

function existing(path: string): string {
  if (path !== '' && existsSync(fromCaller(path))) return fromCaller(path);
  throw new InvalidArgumentError(`There is nothing at ${fromCaller(path)}.`);
}

function revision(text: string): number {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give the revision from the first line of the last dump, or 0 for everything.');
}

/** Labels and excluded words start with a dash, so only what starts with two is taken for a mistyped option. */
function operands(words: readonly string[]): string[] {
  const unknown = words.find((word) => /^--./.test(word));
  if (unknown) program.error(`error: unknown option '${printable(unknown)}'`);
  return words.filter((word) => word !== '--');
}

async function list<Item>(items: readonly Item[], line: (item: Item) => string, { json }: Options): Promise<void> {
  if (json) await print(JSON.stringify(items));
  else for (const item of items) await print(line(item));
}

const program: Command = new Command('npm run mail --')
  .description('Indexes mbox files and Maildirs, and searches and labels their messages.')
  .helpOption('--help');

function command(usage: string, description: string): Command {
  const db = new Option('--db <file>', 'the SQLite file of the index').env('MAIL_DB').argParser(fromCaller);
  return program
    .command(usage)
    .description(description)
    .addOption(db.default(fromCaller('mail.db'), 'mail.db'));
}

command('index', 'take in what has changed in an mbox, a Maildir or a folder of them')
  .argument('<path>', 'the mail', existing)
  .action(async (path: string, { db }: Options) => {
    // The MIME parser is loaded only by the command that needs it.
    const { indexMail } = await import('./indexing/index-mail.js');
    await using store = await MailStore.open(db);
    const { added, updated, removed, ignored, unreadable } = await indexMail(store, path);
    for (const file of unreadable) console.error(printable(`Could not read ${file.path}: ${file.reason}`));
    if (ignored > 0) console.error(`Passed over ${counted(ignored, 'file')} with no mail.`);
    await using conn = await store.indexer.searcher();
    await print(`Added ${counted(added, 'message')}, updated ${updated} and removed ${removed}.`);
    await print(`The index has ${counted(await conn.getDoccount(), 'message')} at revision ${conn.revision}.`);
    if (unreadable.length > 0) process.exitCode = 1;
  });

command('search <query...>', "list the threads that match, newest first; '*' is all mail")
  .option('--json', 'print an array of threads')
  .allowUnknownOption()
  .action(async (words: string[], options: Options) => {
    const text = operands(words).join(' ');
    await using conn = await SearchConnection.open(options.db, Message, SYNTAX);
    await list(await searchThreads(conn, text), threadLine, options);
  });

command('label <changes-and-query...>', 'add and remove labels, as in: label +work -inbox from:ann')
  .allowUnknownOption()
  .action(async (words: string[], { db }: Options) => {
    const request = readLabelRequest(operands(words));
    await using indexer = await IndexerConnection.open(db, Message, { mode: 'open' });
    const result = await changeLabels(indexer, request);
    await print(`Changed ${counted(result.changed, 'message')}. The index is at revision ${result.revision}.`);
  });

command('contacts <address>', 'list who else is on the messages from or to an address')
  .option('--json', 'print an array of contacts')
  .action(async (address: string, options: Options) => {
    await using conn = await SearchConnection.open(options.db, Message, SYNTAX);
    await list(await contactsOf(conn, address), contactLine, options);
  });

command('dump', 'print a backup of labels')
  .option('--since <revision>', 'only the messages that changed after this revision', revision, 0)
  .action(async ({ db, since }: Options) => {
    await using conn = await SearchConnection.open(db, Message, { pinned: true });
    if (since > conn.revision)
      console.error(`The index is only at revision ${conn.revision}. If it is new, dump it all.`);
    for await (const line of dumpLabels(conn, since)) await print(line);
  });

command('restore', 'set labels from backups')
  .argument('<dump...>', 'the files, oldest first', (path, earlier: string[] = []) => [...earlier, existing(path)])
  .action(async (paths: string[], { db }: Options) => {
    await using store = await MailStore.open(db);
    const { changed, waiting } = await restoreLabels(store, paths);
    await print(`Changed ${counted(changed, 'message')}.`);
    if (waiting > 0) await print(`Kept the labels of ${counted(waiting, 'message')} not yet indexed.`);
  });

// A reader such as `head` may stop early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') process.exit();
  program.error(`error: ${error.message}`);
});

await program.parseAsync().catch((error: Error) => program.error(`error: ${printable(error.message)}`));
