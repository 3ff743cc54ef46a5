import { defineSchema, type SchemaDefinition } from 'xapling';
import { InputError } from '../errors.js';
import { readJsonFile } from '../input/json-file.js';
import { isObject } from '../values/objects.js';
import type { Notify } from '../input/rows.js';
import type { Source } from '../input/source.js';

/** A schema as JSON with a line to each field, which is easy to edit. */
export function formatSchema({ fields, ...rest }: SchemaDefinition): string {
  const spaced = (value: unknown): string => JSON.stringify(value, undefined, 1).replace(/\n */g, ' ');
  const lines = Object.entries(fields).map(([path, field]) => `    ${spaced(path)}: ${spaced(field)}`);
  const head = Object.entries(rest).map(([key, value]) => `  ${spaced(key)}: ${spaced(value)},\n`);
  return `{\n${head.join('')}  "fields": {\n${lines.join(',\n')}\n  }\n}`;
}

/** Reads and checks a schema, however an editor saved it. It may leave out its name. */
export async function readSchemaFile(source: Source, notify: Notify): Promise<Partial<SchemaDefinition>> {
  const schema = await readJsonFile(source, 'the schema', notify);
  try {
    defineSchema((isObject(schema) ? { name: 'default', ...schema } : schema) as never);
  } catch (cause) {
    throw new InputError(`${source.label}: ${(cause as Error).message}`, { cause });
  }
  return schema as Partial<SchemaDefinition>;
}
