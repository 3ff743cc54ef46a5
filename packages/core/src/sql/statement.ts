/** How one database spells names and values. */
export interface Spelling {
  quote(name: string): string;
  /** The text that stands for a value. It adds the value to `parameters`, unless the text holds it. */
  bind(value: unknown, parameters: unknown[]): string;
  /** Makes a statement go by the primary key, where it would lock every row that it passes on another way. */
  readonly byKey?: string;
}

interface Output {
  readonly spelling: Spelling;
  /** Where Xapling's own tables are. */
  readonly schema: string | undefined;
  readonly parameters: unknown[];
}

/** A statement or a part of one, in no dialect yet. Make it with `sql`. */
export class Statement {
  readonly #write: (output: Output) => string;

  constructor(write: (output: Output) => string) {
    this.#write = write;
  }

  /** The text for a value inside a statement. */
  static spell(value: unknown, output: Output): string {
    return value instanceof Statement ? value.#write(output) : output.spelling.bind(value, output.parameters);
  }

  /** The text and parameters to send. */
  compile(spelling: Spelling, schema?: string): { text: string; parameters: unknown[] } {
    const parameters: unknown[] = [];
    return { text: this.#write({ spelling, schema, parameters }), parameters };
  }
}

/**
 * Builds a statement. Whatever is put into it is sent as a value, unless it is itself a statement.
 *
 * @example
 * sql`select * from ${sql.id('book')} where id in (${sql.join(ids)})`
 */
export function sql(texts: TemplateStringsArray, ...values: readonly unknown[]): Statement {
  return new Statement((output) => {
    let text = texts[0];
    for (let i = 0; i < values.length; i++) text += Statement.spell(values[i], output) + texts[i + 1];
    return text;
  });
}

/** Text that is sent as it is, and so must never come from outside. */
sql.raw = (text: string): Statement => new Statement(() => text);

/** Text that another library has compiled, with its parameters. They must be the first of the whole statement. */
sql.compiled = (text: string, values: readonly unknown[]): Statement =>
  new Statement(({ parameters }) => (parameters.push(...values), text));

/** A number written into the text, where a parameter is not allowed or would have no type. */
sql.lit = (value: number): Statement => sql.raw(String(Number(value)));

/** A quoted name, with those of its qualifiers that are given. */
sql.id = (...parts: readonly (string | undefined)[]): Statement =>
  new Statement(({ spelling }) => parts.flatMap((part) => (part === undefined ? [] : spelling.quote(part))).join('.'));

/** One of Xapling's own tables, in the schema of the driver that runs the statement. */
sql.ownTable = (name: string): Statement =>
  new Statement(({ spelling, schema }) => (schema === undefined ? name : `${spelling.quote(schema)}.${name}`));

/** The start of an `update` whose condition names primary keys, and which must lock no other row. */
sql.updateByKey = (table: Statement): Statement =>
  new Statement((output) => `update ${Statement.spell(table, output)} ${output.spelling.byKey ?? ''}`);

/** The same for a `delete`. */
sql.deleteByKey = (table: Statement): Statement =>
  new Statement((output) => {
    const [name, { byKey }] = [Statement.spell(table, output), output.spelling];
    return byKey ? `delete ${name} from ${name} ${byKey}` : `delete from ${name}`;
  });

/** Values or statements, with commas or another separator between them. */
sql.join = (items: readonly unknown[], separator = ', '): Statement =>
  new Statement((output) => items.map((item) => Statement.spell(item, output)).join(separator));

/** A name in the double quotes of standard SQL. */
export function doubleQuoted(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}
