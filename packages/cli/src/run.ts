import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { addIndexCommand } from './program/index-command.js';
import { addInspectCommand, addSearchCommands } from './program/reading-commands.js';
import { addServeCommand } from './program/serve-command.js';
import { withExamples } from './program/subcommand.js';
import { addUpkeepCommands } from './program/upkeep-commands.js';
import { printable } from './values/printable.js';
import { OutputClosed, Terminal, type Surroundings } from './terminal/terminal.js';

const FAILURE = 1;
const MISUSE = 2;
const MISUSE_CODES = new Set(['USAGE', 'INVALID_ARGUMENT', 'UNKNOWN_FIELD', 'FIELD_USAGE', 'QUERY_SYNTAX']);

/** Why a command stopped early. The exit code follows the shell's rule of 128 plus the signal's number. */
export class Interrupted extends Error {
  readonly exitCode: number;

  constructor(exitCode: number) {
    super('Interrupted. Nothing was changed.');
    this.exitCode = exitCode;
  }
}

/** Only the arguments are declared here. Each command loads its code when it runs, so that help is quick. */
export function createProgram(terminal: Terminal): Command {
  const { stdout, stderr, env } = terminal.surroundings;
  // The sources and the build are equally deep in the package.
  const { version } = createRequire(import.meta.url)('../../../package.json') as { version: string };
  const program = new Command('xapling')
    .description('Index a data file in a SQL database, and search it.')
    .version(version, '-v, --version', 'show the version')
    .helpOption('-h, --help', 'show help')
    .helpCommand('help [command]', 'show help for a command')
    .enablePositionalOptions()
    .exitOverride()
    .showHelpAfterError('Add --help to see how the command is used.')
    .configureOutput({
      writeOut: (text) => stdout.write(text),
      writeErr: (text) => stderr.write(printable(text)),
      outputError: (text, write) =>
        write(text.replace(/^error: (.)/, (_, first: string) => `Error: ${first.toUpperCase()}`)),
    })
    .hook('preAction', (_, command) => {
      if (command.opts().db) return;
      if (env.XAPLING_DB) command.setOptionValue('db', [env.XAPLING_DB]);
      else if (!command.opts().dryRun) command.error('error: name the database, as in --db search.db.');
    });
  addIndexCommand(program, terminal);
  addSearchCommands(program, terminal);
  addInspectCommand(program, terminal);
  addUpkeepCommands(program, terminal);
  addServeCommand(program, terminal);
  return withExamples(program, [
    'xapling index books.csv --db books.db',
    'xapling search dragon --db books.db --facet genre',
    'xapling serve --db books.db',
  ]);
}

/** Runs the command with some arguments, and resolves to its exit code. */
export async function run(args: readonly string[], surroundings: Surroundings): Promise<number> {
  const terminal = new Terminal(surroundings);
  try {
    await createProgram(terminal).parseAsync(args, { from: 'user' });
    return 0;
  } catch (error) {
    if (error instanceof OutputClosed) return 0;
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : MISUSE;
    if (error instanceof Interrupted) {
      terminal.tell(error.message);
      return error.exitCode;
    }
    const { code, message, stack } = error as NodeJS.ErrnoException;
    // An error without a code is a fault in the program, and its stack is what a report of it needs.
    const text = code === undefined ? (stack ?? String(error)) : message;
    terminal.tell(args.includes('--json') ? JSON.stringify({ error: { code, message: text } }) : `Error: ${text}`);
    return MISUSE_CODES.has(code ?? '') ? MISUSE : FAILURE;
  } finally {
    terminal.clearProgress();
  }
}
