import { InvalidArgumentError } from 'xapling/core';
import { describeValue } from 'xapling/core/internal';
import { FieldUsageError, type CompiledSchema, type Field } from '../model/index.js';
import type { TextScope } from '../text/index.js';
import { DATE_KEYWORDS, isFilterable, takesRanges, type DateKeyword } from './filters.js';
import { needsQuotes, type NameKind } from './lexer.js';
import type { ParseOptions, ParserSettings } from './settings.js';

/** What a name before a colon reaches. A match in any part of it is a match. */
export interface NamedTarget {
  /** The free-text fields. */
  readonly scope: TextScope | undefined;
  /** The fields that are searched by value. */
  readonly filters: readonly Field[];
  /** The free-text fields that can answer a range. */
  readonly ranged: readonly Field[];
  readonly keyword?: DateKeyword;
  readonly isId?: boolean;
}

/** The names that a query string may use, under one choice of `allow` and `deny`. */
export class FieldNames {
  readonly #targets = new Map<string, NamedTarget>();
  readonly #lowerCase = new Map<string, NamedTarget>();

  /** `byValue` names fields that are searched by value as well, even if they are free text. */
  constructor(schema: CompiledSchema, settings: ParserSettings, byValue: ReadonlySet<string>, choice: ParseOptions) {
    const allowed = new Set(schema.choose([...schema.fields.values()], choice));
    const add = (name: string, reached: readonly Field[], keyword?: DateKeyword): void => {
      const fields = reached.filter((field) => allowed.has(field));
      const texts = fields.filter(isText);
      const filters = fields.filter((field) => isFilterable(field) && (!isText(field) || byValue.has(field.name)));
      if (texts.length + filters.length === 0) return;
      const scope = texts.length > 0 ? schema.textScope(texts) : undefined;
      this.#targets.set(name, { scope, filters, ranged: texts.filter(takesRanges), keyword });
    };

    // Later names win: a field over a keyword, and an alias over a field.
    const dateField = findDateField(schema, settings.dateField);
    for (const keyword of DATE_KEYWORDS)
      if (dateField && !schema.fields.has(keyword)) add(keyword, [dateField], keyword);
    const { id } = schema.definition;
    if (id !== undefined && isChosen(id, choice)) {
      this.#targets.set(id, { scope: undefined, filters: [], ranged: [], isId: true });
    }
    for (const field of schema.fields.values()) add(field.name, [field]);
    for (const [alias, names] of Object.entries(settings.aliases ?? {})) add(alias, aliasFields(schema, alias, names));
    for (const [name, target] of this.#targets) this.#lowerCase.set(name.toLowerCase(), target);
    for (const [name, target] of this.#targets) {
      const typeable = needsQuotes(name) ? typeableName(name) : '';
      if (typeable !== '' && !this.#lowerCase.has(typeable)) this.#lowerCase.set(typeable, target);
    }
  }

  /** Case matters only where it tells two names apart: keyboards capitalise the first word of a line. */
  target(name: string): NamedTarget | undefined {
    return this.#targets.get(name) ?? this.#lowerCase.get(name.toLowerCase());
  }

  kindOf(name: string): NameKind | undefined {
    const target = this.target(name);
    if (!target) return undefined;
    return !target.scope && target.filters.some(({ type }) => type === 'date') ? 'value' : 'group';
  }
}

/** How a name with spaces or brackets is typed without quotes: `price_eur` for `Price (EUR)`. */
function typeableName(name: string): string {
  return (
    name
      .toLowerCase()
      .match(/[\p{L}\p{M}\p{N}.]+/gu)
      ?.join('_') ?? ''
  );
}

function isText(field: Field): boolean {
  return field.text !== undefined && field.allowFieldSpecific;
}

function isChosen(name: string, { allow, deny }: ParseOptions): boolean {
  return ![deny].flat().includes(name) && (allow == null || [allow].flat().includes(name));
}

function findDateField(schema: CompiledSchema, name: string | undefined): Field | undefined {
  const dates = [...schema.fields.values()].filter((field) => field.type === 'date' && field.hasValues);
  if (name === undefined) return dates.length === 1 ? dates[0] : undefined;
  if (dates.includes(schema.field(name))) return schema.field(name);
  throw new FieldUsageError(name, `"${name}" cannot be the dateField. Declare it SORTABLE, with the type 'date'.`);
}

function aliasFields(schema: CompiledSchema, alias: string, names: string | readonly string[]): Field[] {
  const list = [...new Set([names].flat())];
  if (!/^[^\s()"+-][^\s()"]*$/.test(alias) || alias.endsWith(':') || list.length === 0) {
    throw new InvalidArgumentError(
      `An alias is a name without its colon, for one or more fields, not "${alias}" for ${describeValue(names)}.`,
    );
  }
  return list.map((name) => {
    const field = schema.field(name);
    if (isText(field) || isFilterable(field)) return field;
    throw new FieldUsageError(name, `The alias "${alias}" reaches "${name}", which cannot be searched by name.`);
  });
}
