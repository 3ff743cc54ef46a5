import { fieldName, matchName } from '../values/column-names.js';
import { isNamedAs } from '../values/name-hints.js';
import { isObject } from '../values/objects.js';
import type { Row, RowReader } from './rows.js';

type Cells = Readonly<Record<string, unknown>>;

/** The property that holds a product's variants. */
export const VARIANTS = 'variants';

/** Names for what several rows of one product share. */
const PRODUCT_KEY = /^(?:(?:url_|product_)?(?:handle|slug)|(?:product|parent|item_group|style)_?(?:id|code|sku)|id)$/;
const VARIANT_COLUMN = /^variant_(.+)|^option_?\d_value$/;
const OPTION_NAME = /^option_?\d_name$/;
/** More kinds of option than this stay under their columns' own names. */
const MAX_OPTIONS = 12;

/**
 * Finds out whether a table gives a product several rows, as a shop's export does, and joins them. The first row of a
 * product has its title. The rows that continue it repeat its key, and have only a further variant or picture.
 */
export class ProductRows {
  readonly key: string;
  /** How many rows continue a product. */
  continuing = 0;
  readonly #title: string;
  readonly #columns: readonly string[];
  /** The fields of the schema, if there is one already. */
  readonly #fields: readonly string[];
  /** The columns in which a continuing row says something else than the first. */
  readonly #varying = new Set<string>();
  readonly #options = new Set<string>();
  #first: Cells | undefined;

  private constructor(key: string, title: string, columns: readonly string[], fields: readonly string[]) {
    this.key = key;
    this.#title = title;
    this.#columns = columns;
    this.#fields = fields;
  }

  /** Gives `undefined` if a table's header rules products out. `id` is the column that must be their key, if any. */
  static among(columns: readonly string[], fields: readonly string[], id: string | undefined): ProductRows | undefined {
    const key = id === undefined ? columns.find((name) => PRODUCT_KEY.test(name)) : matchName(id, columns);
    const title = columns.find((name) => name !== key && isNamedAs('title', name));
    const isJoined = columns.some((name) => name.split('.')[0] === VARIANTS);
    return key && title && !isJoined ? new ProductRows(key, title, columns, fields) : undefined;
  }

  /** Whether the rows that were observed are products. A file in which each has one row is known by its header. */
  get isFound(): boolean {
    const variantColumns = this.#columns.filter((column) => this.#variantProperty(column) !== undefined);
    const hasPictures = [...this.#varying].some((column) => isNamedAs('picture', column));
    if (this.#fields.length > 0) return variantColumns.length > 0 || hasPictures;
    return this.continuing > 0 ? this.#varying.size > 0 : /handle/.test(this.key) && variantColumns.length > 1;
  }

  /** Takes note of the next row. */
  observe(cells: Cells): void {
    if (this.#continues(this.#first, cells)) {
      this.continuing++;
      for (const column of Object.keys(cells)) if (cells[column] !== this.#first![column]) this.#varying.add(column);
    } else this.#first = cells;
    for (const column of Object.keys(cells)) {
      if (OPTION_NAME.test(column) && this.#options.size < MAX_OPTIONS)
        this.#options.add(optionProperty(cells[column]));
    }
  }

  /** The same file with one record for each product. */
  joined(rows: RowReader): RowReader {
    const columns = rows.columns.filter((name) => !this.#variantProperty(name) && !OPTION_NAME.test(name));
    return { ...rows, columns, batches: () => this.#products(rows) };
  }

  /** Under a plain `id`, a row with a title of its own is a repeated id, which is reported. */
  #continues(first: Cells | undefined, cells: Cells): boolean {
    const [key, title] = [this.key, this.#title];
    if (first?.[key] === undefined || first[title] === undefined || cells[key] !== first[key]) return false;
    return cells[title] === undefined || (cells[title] === first[title] && key !== 'id');
  }

  /** What a column is called in a variant, or `undefined` if it is about the whole product. */
  #variantProperty(column: string): string | undefined {
    const marked = VARIANT_COLUMN.exec(column);
    const property = marked?.[1] ?? column.replace(/_value$/, '');
    if (this.#fields.includes(column) || OPTION_NAME.test(column)) return undefined;
    if (this.#fields.length > 0 && !this.#fields.some((field) => field.startsWith(`${VARIANTS}.`))) return undefined;
    const varies = this.#varying.has(column) && !isNamedAs('picture', column);
    return marked || varies || this.#fields.includes(`${VARIANTS}.${property}`) ? property : undefined;
  }

  async *#products(rows: RowReader): AsyncGenerator<Row[]> {
    const properties = new Map(rows.columns.map((column) => [column, this.#variantProperty(column)]));
    let held: { line: number; first: Cells; record: Record<string, unknown> } | undefined;
    for await (const batch of rows.batches()) {
      const products: Row[] = [];
      for (const row of batch) {
        if (!row.record) {
          products.push(row);
          continue;
        }
        if (!this.#continues(held?.first, row.record)) {
          if (held) products.push(held);
          held = { line: row.line, first: row.record, record: Object.create(null) as Record<string, unknown> };
        }
        this.#addRow(held!.record, held!.first, row.record, properties);
      }
      yield products;
    }
    if (held) yield [held];
  }

  #addRow(
    product: Record<string, unknown>,
    first: Cells,
    cells: Cells,
    properties: ReadonlyMap<string, string | undefined>,
  ): void {
    const variant = Object.create(null) as Record<string, unknown>;
    const append = (key: string, value: unknown): void => {
      const list = (product[key] ??= []) as unknown[];
      if (isObject(value) || !list.includes(value)) list.push(value);
    };
    for (const [column, value] of Object.entries(cells)) {
      const property = properties.get(column);
      const option = property && first[`${property}_name`];
      if (option) {
        const named = optionProperty(option);
        // A product without options has the one value "Default Title".
        if (value !== 'Default Title') variant[this.#isOption(named, properties) ? named : property] = value;
      } else if (property) variant[property] = value;
      else if (OPTION_NAME.test(column)) continue;
      else if (this.#varying.has(column)) append(column, value);
      else product[column] = value;
    }
    if (Object.keys(variant).length > 0) append(VARIANTS, variant);
  }

  /** Whether an option, such as "Colour", can be a property of its own. */
  #isOption(name: string, properties: ReadonlyMap<string, string | undefined>): boolean {
    const isKnown = this.#options.has(name) || this.#fields.includes(`${VARIANTS}.${name}`);
    return name !== '' && isKnown && ![...properties.values()].includes(name);
  }
}

function optionProperty(name: unknown): string {
  return fieldName(String(name)).replaceAll('.', '_');
}
