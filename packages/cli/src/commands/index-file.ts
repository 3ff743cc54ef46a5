import { UsageError } from '../errors.js';
import type { Notify } from '../input/rows.js';
import { Source } from '../input/source.js';
import type { IndexOptions, IndexRun } from '../load/index-run.js';
import { loadRows } from '../load/load-rows.js';
import { buildNewIndex } from '../load/new-index.js';
import { makePlan, type Plan } from '../load/plan.js';
import { formatSchema, readSchemaFile } from '../load/schema-file.js';
import { writePlan, type Outcome } from '../load/write-plan.js';
import { describeTarget, targetOf } from '../target.js';
import { counted, grouped, printable } from '../values/printable.js';
import type { Terminal } from '../terminal/terminal.js';

async function report(
  plan: Plan,
  outcome: Outcome,
  notes: readonly string[],
  { options, terminal }: IndexRun,
): Promise<void> {
  const { schema, origin, existing } = plan;
  const { rows, skipped, documents, revision } = outcome;
  const added = Math.min(rows, Math.max(0, documents - (existing?.documents ?? 0)));
  const replaced = rows - added;
  if (options.json) {
    return terminal.printJson({
      name: schema.name,
      rows,
      added,
      replaced,
      skipped,
      documents,
      revision,
      schema,
      notes,
    });
  }
  if (origin === 'inferred' || origin === 'extended') {
    terminal.tell(
      `${origin === 'inferred' ? 'This schema was inferred' : 'The schema has gained fields for new columns'}. ` +
        'To change it, save it as schema.json, edit it, and run again with --schema schema.json --overwrite.',
    );
    await terminal.print(printable(formatSchema(schema)));
  }
  const details = [
    replaced > 0 ? `${grouped(added)} added and ${grouped(replaced)} replaced` : '',
    skipped > 0 ? `${counted(skipped, 'bad row')} skipped` : '',
  ].filter(Boolean);
  const total = documents === rows ? '' : ` It now has ${counted(documents, 'document')}.`;
  const place = describeTarget(options.db!);
  await terminal.print(
    printable(
      `Indexed ${counted(rows, 'row')} into ${place}${details.length > 0 ? ` (${details.join('; ')})` : ''}.${total}`,
    ),
  );
}

/** `xapling index`. */
export async function indexFile(file: string, options: IndexOptions, terminal: Terminal): Promise<void> {
  const { db, dryRun } = options;
  if (file === '-' && options.schema === '-')
    throw new UsageError('Only one of the file and the schema can be piped in.');
  const notes = new Set<string>();
  const notify: Notify = (note) => {
    if (!notes.has(note)) terminal.tell(`Note: ${note}`);
    notes.add(note);
  };
  const { stdin, catchInterrupt } = terminal.surroundings;
  const run: IndexRun = { options, terminal, signal: catchInterrupt(), notify };
  const given =
    options.schema === undefined
      ? undefined
      : await Source.with(options.schema, stdin, run.signal, (source) => readSchemaFile(source, notify));
  await Source.with(file, stdin, run.signal, async (source) => {
    const plan = await makePlan(source, given, run);
    const { schema } = plan;
    if (!db || dryRun) {
      // The schema comes first, since editing it may be the mend for a bad row.
      if (!options.json) await terminal.print(printable(formatSchema(schema)));
      const counts = await loadRows({ ...plan.load, write: undefined }, options);
      if (options.json) await terminal.printJson({ name: schema.name, ...counts, schema, notes: [...notes] });
      else terminal.tell(`${counted(counts.rows, 'row')} can be indexed. Nothing was written.`);
      return;
    }
    const outcome = await (plan.isNew
      ? buildNewIndex(db, schema.name, run.signal, (target) => writePlan(target, plan, run))
      : writePlan(targetOf(db), plan, run));
    await report(plan, outcome, [...notes], run);
  });
}
