import { Option, type Command } from 'commander';
import type { IndexOptions } from '../load/index-run.js';
import type { Terminal } from '../terminal/terminal.js';
import { columnTypes, names, separator, wholeNumber } from './option-values.js';
import { withExamples, withTarget } from './subcommand.js';

/** Declares `index`. */
export function addIndexCommand(program: Command, terminal: Terminal): void {
  const inferring = (flags: string, description: string): Option => new Option(flags, description).conflicts('schema');
  const command = withTarget(program.command('index'))
    .summary('index a CSV, TSV, JSON, JSON Lines or .xlsx file')
    .description(
      'Index a CSV, TSV, JSON, JSON Lines or .xlsx file, which may be gzipped. Without a schema, one is inferred and printed. ' +
        'A row replaces the document that has its id. If any row is bad, nothing is committed.',
    )
    .argument('[file]', 'the file, or - for standard input', '-')
    .option('--schema <file.json>', 'the schema, in the form that defineSchema takes')
    .option('--overwrite', 'replace the whole index')
    .addOption(
      new Option('--append', 'add rows that have no ids, or other columns, to an index').conflicts('overwrite'),
    )
    .option('--skip-bad-rows', 'report bad rows, and index the others')
    .option('--keep-last', 'of rows with the same id, keep the last')
    .option('--dry-run', 'print the schema and check the rows, but write nothing')
    .option('--memory <MiB>', 'how much to buffer between writes', wholeNumber(1), 128)
    .optionsGroup('Overruling the inferred schema:')
    .addOption(inferring('--id <column>', 'the column of the ids'))
    .addOption(inferring('--no-id', 'number the rows instead'))
    .addOption(
      inferring('--type <column=type>', 'string, number, date or boolean, with [] for a list').argParser(columnTypes),
    )
    .addOption(inferring('--language <code>', 'the language to stem in, such as en, or none'))
    .addOption(inferring('--time-zone <zone>', 'the zone of dates without an offset (default: UTC)'))
    .optionsGroup('Reading the file (each is worked out if it is not given):')
    .addOption(new Option('--format <format>', 'the format').choices(['csv', 'tsv', 'json', 'jsonl']))
    .option('--encoding <name>', 'such as utf-8, windows-1250 or shift_jis')
    .option('--delimiter <character>', 'what separates cells, such as ";" or tab', separator)
    .option('--header-line <number>', 'the line of the header', wholeNumber(1))
    .option('--columns <a,b,c>', 'names for the columns of a file without a header', names)
    .option('--no-quotes', 'take quotation marks as ordinary text')
    .option('--short-rows', 'accept rows that lack their last cells')
    .addOption(new Option('--decimal <mark>', 'the decimal mark').choices(['point', 'comma']))
    .addOption(new Option('--date-order <order>', 'how to read 03/04/2024').choices(['dmy', 'mdy']))
    .option('--list-separator <text>', 'what separates the items of a list in a cell', separator)
    .option('--records <key>', 'the key of the records, in JSON that wraps them')
    .option('--sheet <name>', 'the sheet of a workbook (default: the first)')
    .option('--keep-totals', 'keep a last row even if it holds the sums of the others')
    .action(async (file: string, options: IndexOptions) => {
      await (await import('../commands/index-file.js')).indexFile(file, options, terminal);
    });
  withExamples(command, [
    'xapling index books.csv --db books.db',
    'xapling index books.csv --dry-run > schema.json',
    'xapling index books.csv --db books.db --schema schema.json --overwrite',
    'cat *.jsonl | xapling index - --db postgres://localhost/shop --name books',
  ]);
}
