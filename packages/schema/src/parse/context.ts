import type { TextScope } from '../text/index.js';
import type { DateWords } from './date-words.js';
import type { NameKind, Names } from './lexer.js';
import type { Macros } from './macros.js';
import type { FaultHandler } from './syntax.js';
import type { Thesaurus } from './synonyms.js';
import type { FieldNames } from './field-names.js';

/** All that gives a query string its meaning. */
export interface ParseContext {
  /** Where words without a field are searched. */
  readonly scope: TextScope;
  /** `undefined` if nothing before a colon is a name. */
  readonly fieldNames: FieldNames | undefined;
  /** The connection's macros, with the names that they may use: those are not held to `allow` and `deny`. */
  readonly shared: { readonly macros: Macros; readonly fieldNames: FieldNames } | undefined;
  /** The macros of this query alone. */
  readonly own: Macros | undefined;
  readonly thesaurus: Thesaurus | undefined;
  readonly operator: 'and' | 'or';
  readonly partial: boolean;
  readonly fuzzy: boolean | number | undefined;
  readonly fault: FaultHandler;
  readonly dates: DateWords;
}

/** The names of a context, for the lexer. */
export class ContextNames implements Names {
  readonly #context: ParseContext;

  constructor(context: ParseContext) {
    this.#context = context;
  }

  kindOf(name: string): NameKind | undefined {
    const { fieldNames, shared, own } = this.#context;
    if (own?.takesValue(name) || shared?.macros.takesValue(name)) return 'value';
    return fieldNames?.kindOf(name) ?? (own?.hasName(name) || shared?.macros.hasName(name) ? 'group' : undefined);
  }
}
