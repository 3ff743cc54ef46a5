import { defineSchema, type SchemaDefinition } from 'xapling';
import { InputError } from '../errors.js';
import { decodedText, detectEncoding } from '../input/encoding.js';
import { parseJson } from '../input/json-rows.js';
import { isObject } from '../values/objects.js';
import { MAX_RECORD_SIZE, type Notify } from '../input/rows.js';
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
  let text = '';
  for await (const piece of decodedText(source, await detectEncoding(source, {}, notify))) {
    if ((text += piece).length > MAX_RECORD_SIZE) break;
  }
  let schema: unknown;
  try {
    schema = parseJson(text);
  } catch (cause) {
    const { message } = cause as Error;
    const position = /at position (\d+)/.exec(message)?.[1];
    const line = position ? `, line ${text.slice(0, +position).split('\n').length}` : '';
    throw new InputError(`${source.label}${line}: the schema is not valid JSON. ${message}`, { cause });
  }
  try {
    defineSchema((isObject(schema) ? { name: 'default', ...schema } : schema) as never);
  } catch (cause) {
    throw new InputError(`${source.label}: ${(cause as Error).message}`, { cause });
  }
  return schema as Partial<SchemaDefinition>;
}
