import type { Command } from 'commander';
import type { inspect, InspectOptions } from '../commands/inspect.js';
import type { ResultOptions } from '../commands/search.js';
import type { ServeOptions } from '../commands/serve.js';
import type { Terminal } from '../terminal/terminal.js';
import { names, nonEmpty, pairs, wholeNumber } from './option-values.js';
import { withExamples, withTarget } from './subcommand.js';

function withQueryFlags(command: Command): Command {
  return command
    .option('--any', 'match any of the words, not all')
    .option('--partial', 'take the last word as unfinished')
    .option('--fuzzy', 'forgive typing errors')
    .option('--strict', 'refuse bad syntax instead of searching its words');
}

function withResultFlags(command: Command): Command {
  return withTarget(command)
    .option('-n, --limit <count>', 'how many hits to show', wholeNumber(0), 10)
    .option('--offset <count>', 'how many hits to pass over', wholeNumber(0), 0)
    .option('--sort <field>', 'sort by a field, or by -field to descend; may be repeated', names)
    .option('--facet <field>', "count a field's values; may be repeated", names)
    .option('--facet-limit <count>', 'how many values of each facet to show', wholeNumber(1), 10)
    .option('--refine <field=value>', "keep a facet's value, or a range such as price=5..20; may be repeated", pairs)
    .option('--collapse <field>', 'keep only the best hit for each value of a field')
    .option('--select <a,b,c>', 'the fields to show', names)
    .option('--weighting <scheme>', 'such as "bm25 1 0 1 0.5 0.5"')
    .option('--explain', "show what makes up each hit's weight");
}

/** Declares `search` and `similar`. */
export function addSearchCommands(program: Command, terminal: Terminal): void {
  const search = withQueryFlags(withResultFlags(program.command('search')))
    .description('search an index')
    .argument(
      '[query...]',
      'words, "phrases", field:value, price:5..20, OR and -word; with none, every document matches',
    )
    .action(async (words: string[], options: ResultOptions) => {
      await (await import('../commands/search.js')).search(words, options, terminal);
    });
  withExamples(search, [
    'xapling search dragon --db books.db --facet genre --sort -price',
    `xapling search 'dragon -author:"Ann Lee" price:5..20' --db books.db --json`,
    'xapling search --db books.db --refine genre=fantasy --facet author --limit 0',
  ]);

  const similar = withResultFlags(program.command('similar'))
    .description('find documents that are like others')
    .argument('<id...>', 'the ids of the documents')
    .option('--filter <query>', 'keep only documents that match a query')
    .action(async (ids: string[], options: ResultOptions) => {
      await (await import('../commands/search.js')).similar(ids, options, terminal);
    });
  withExamples(similar, [
    'xapling similar 0141439513 --db books.db',
    'xapling similar 7 12 --db books.db --filter genre:fantasy',
  ]);
}

/** Declares `inspect` and its views. */
export function addInspectCommand(program: Command, terminal: Terminal): void {
  const parent = program
    .command('inspect')
    .description("show an index's schema, statistics or terms, or a query's tree");
  const view = (name: Parameters<typeof inspect>[0], description: string): Command =>
    withTarget(parent.command(name, { isDefault: name === 'summary' }))
      .description(description)
      .action(async function (this: Command) {
        await (await import('../commands/inspect.js')).inspect(name, this.args, this.opts<InspectOptions>(), terminal);
      });
  view('summary', 'the statistics and the fields (the default)');
  view('schema', 'the schema, as JSON to edit and pass to index');
  view('statistics', 'the numbers of documents, segments and bytes').alias('stats');
  view('terms', 'the most frequent terms')
    .argument('[start]', 'only terms that begin so')
    .option('--field <field>', 'only terms of this field; may be repeated', names)
    .option('-n, --limit <count>', 'how many terms to show', wholeNumber(1), 20);
  withQueryFlags(view('query', 'the tree that a query is parsed into').argument('<query...>'));
  view('document', 'a stored document, and with --json its terms').argument('<id>');
  withExamples(parent, [
    'xapling inspect --db books.db',
    'xapling inspect schema --db books.db > schema.json',
    'xapling inspect terms drag --field title --db books.db',
    "xapling inspect query 'dragon OR wyvern price:..20' --db books.db",
  ]);
}

/** Declares `serve`. */
export function addServeCommand(program: Command, terminal: Terminal): void {
  const serve = withTarget(program.command('serve'))
    .description('serve a faceted search page for an index')
    .option('-p, --port <number>', 'the port (default: the first free one from 3000)', wholeNumber(0, 65535))
    .option('--host <address>', 'the address; 0.0.0.0 lets other machines in', nonEmpty, '127.0.0.1')
    .option('--title <text>', 'the title of the page')
    .option('--fields <a,b,c>', 'the only fields to expose', names)
    .action(async (options: ServeOptions) => {
      await (await import('../commands/serve.js')).serve(options, terminal);
    });
  withExamples(serve, [
    'xapling serve --db books.db',
    'xapling serve --db books.db --port 8080 --fields title,author,genre',
  ]);
}
