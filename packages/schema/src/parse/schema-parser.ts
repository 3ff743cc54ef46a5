import { InvalidArgumentError, Query, QuerySyntaxError } from 'xapling/core';
import { callable, describeValue, optionReader, type SearchIndex } from 'xapling/core/internal';
import { FieldUsageError, type CompiledSchema } from '../model/index.js';
import { respellFrom, SpellCorrector, type Correcting, type TextScope } from '../text/index.js';
import { buildQuery, buildWords } from './builder.js';
import type { ParseContext } from './context.js';
import { correctableSpans } from './correction.js';
import { DateWords } from './date-words.js';
import { Exclusions } from './exclusions.js';
import { Macros } from './macros.js';
import type { ParseOptions, ParserSettings } from './settings.js';
import { overlook, refuse } from './syntax.js';
import { Thesaurus, type SynonymStore } from './synonyms.js';
import { FieldNames } from './field-names.js';

const DEFAULTS: ParseOptions = {};
/** Choices of fields come from callers, so their number has to be bounded. */
const MAX_CHOICES = 64;

const readOptions = optionReader<ParseOptions>('queryParse', {
  defaultOp: 0,
  allow: 0,
  deny: 0,
  defaultAllow: 0,
  defaultDeny: 0,
  partial: 0,
  fuzzy: 0,
  strict: 0,
  synonyms: 0,
  defaultExclusions: 0,
  macros: 0,
});

function checkOptions(text: string, { defaultOp, fuzzy }: ParseOptions): void {
  if (typeof text !== 'string') throw new InvalidArgumentError(`A query string is text, not ${describeValue(text)}.`);
  if (defaultOp != null && defaultOp !== 'and' && defaultOp !== 'or') {
    throw new InvalidArgumentError(`defaultOp is 'and' or 'or', not ${describeValue(defaultOp)}.`);
  }
  if (fuzzy != null && typeof fuzzy !== 'boolean' && !(Number.isInteger(fuzzy) && fuzzy >= 0)) {
    throw new InvalidArgumentError(`fuzzy is true, false or a number of errors, not ${describeValue(fuzzy)}.`);
  }
}

/** Reads the query strings of one schema. */
export class SchemaParser {
  readonly #schema: CompiledSchema;
  readonly #settings: ParserSettings;
  readonly #clock: () => Date | number;
  readonly #scope: TextScope;
  readonly #exclusions: Exclusions | undefined;
  readonly #fieldNames: FieldNames;
  readonly #chosenNames = new Map<string, FieldNames>();
  readonly #shared: ParseContext['shared'];
  #synonyms: { store: SynonymStore; revision: number; thesaurus: Thesaurus | undefined } | undefined;

  /** Refuses settings that name unknown fields, and macros that are malformed or stand for themselves. */
  constructor(schema: CompiledSchema, settings: ParserSettings = {}) {
    const { macros, defaultExclusions, clock = (): number => Date.now() } = settings;
    callable('clock', clock);
    this.#schema = schema;
    this.#settings = settings;
    this.#clock = clock;
    this.#scope = this.#defaultScope(DEFAULTS);
    this.#exclusions = defaultExclusions && new Exclusions(schema, defaultExclusions);
    this.#fieldNames = this.#newFieldNames(DEFAULTS);
    this.#shared = macros && { macros: new Macros(macros), fieldNames: this.#fieldNames };
    for (const key of this.#shared?.macros.fixedKeys ?? []) this.#checkMacro(key);
  }

  /** What `queryParse` returns. */
  parse(text: string, options?: ParseOptions, store?: SynonymStore): Query {
    const query = buildQuery(text, this.#context(text, options, store));
    if (!query) return Query.matchNothing();
    return options?.defaultExclusions === false ? query : this.withoutExcluded(query);
  }

  /** A query without the documents that the connection excludes by default. */
  withoutExcluded(query: Query): Query {
    return this.#exclusions?.apply(query) ?? query;
  }

  /** What `queryField` returns for a free-text field. The text is words and quoted phrases, with no operators. */
  field(name: string, text: string, options?: ParseOptions, store?: SynonymStore): Query {
    const field = this.#schema.field(name);
    if (!field.text) throw new FieldUsageError(name, `"${name}" holds no free text. Declare it INDEX_FREETEXT.`);
    const scope = this.#schema.textScope([field]);
    const context = this.#context(text, options, store);
    const query = buildWords(text, { ...context, scope, fieldNames: undefined, shared: undefined, own: undefined });
    return query ?? Query.matchNothing();
  }

  /** What `spellCorrect` returns. */
  async spellCorrect(
    db: SearchIndex,
    text: string,
    options: ParseOptions | undefined,
    how: Correcting,
  ): Promise<string> {
    const corrector = new SpellCorrector(db, respellFrom(db, this.#schema));
    return corrector.correct(text, correctableSpans(text, this.#context(text, options, db)), how);
  }

  #context(text: string, given: ParseOptions | undefined, store: SynonymStore | undefined): ParseContext {
    const options = readOptions(given);
    checkOptions(text, options);
    const { allow, deny, defaultAllow, defaultDeny, macros } = options;
    return {
      scope: defaultAllow === undefined && defaultDeny === undefined ? this.#scope : this.#defaultScope(options),
      fieldNames: allow === undefined && deny === undefined ? this.#fieldNames : this.#chosenFieldNames(options),
      shared: this.#shared,
      own: macros && new Macros(macros),
      thesaurus: store && options.synonyms !== false ? this.thesaurus(store) : undefined,
      operator: options.defaultOp ?? 'and',
      partial: options.partial === true,
      fuzzy: options.fuzzy,
      fault: options.strict ? refuse : overlook,
      dates: new DateWords(this.#clock),
    };
  }

  /** `defaultAllow` can bring in a field that is not searched by default. */
  #defaultScope({ defaultAllow: allow, defaultDeny: deny }: ParseOptions): TextScope {
    const schema = this.#schema;
    const fields = allow?.length ? schema.textFields : schema.textFields.filter((field) => field.searchByDefault);
    return schema.textScope(schema.choose(fields, { allow, deny }));
  }

  #newFieldNames(choice: ParseOptions): FieldNames {
    return new FieldNames(this.#schema, this.#settings, this.#exclusions?.fields ?? new Set(), choice);
  }

  #chosenFieldNames(choice: ParseOptions): FieldNames {
    const key = JSON.stringify([choice.allow, choice.deny]);
    let fieldNames = this.#chosenNames.get(key);
    if (!fieldNames) {
      if (this.#chosenNames.size >= MAX_CHOICES) this.#chosenNames.clear();
      this.#chosenNames.set(key, (fieldNames = this.#newFieldNames(choice)));
    }
    return fieldNames;
  }

  /** The synonyms of the store's revision, if it has any. */
  thesaurus(store: SynonymStore): Thesaurus | undefined {
    const { revision } = store;
    if (this.#synonyms?.store !== store || this.#synonyms.revision !== revision) {
      const keys = store.synonymKeys();
      this.#synonyms = { store, revision, thesaurus: keys.length > 0 ? new Thesaurus(store, keys) : undefined };
    }
    return this.#synonyms.thesaurus;
  }

  #checkMacro(key: string): void {
    try {
      this.parse(key, { strict: true });
    } catch (cause) {
      if (!(cause instanceof QuerySyntaxError)) throw cause;
      throw new InvalidArgumentError(`The macro "${key}" cannot be read. ${cause.message}`, { cause });
    }
  }
}
