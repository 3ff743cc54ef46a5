import { type WordRules } from 'xapling/core';
import { NEWEST_WORD_RULES } from 'xapling/core/internal';
import { CompiledSchema } from './compiled-schema.js';
import type { FieldDefinition } from './definition.js';
import { SchemaMismatchError } from './errors.js';
import { Field } from './field.js';
import { ACTIONS, KINDS } from './kinds.js';
import { normaliseSchema } from './normalise.js';
import type { Schema } from './types.js';

/** The metadata key under which an index keeps its schema. */
export const SCHEMA_KEY = 'xapling.schema';

/** Reads the value of `SCHEMA_KEY`. */
export function parseStoredSchema(json: string): CompiledSchema {
  const { wordRules = 1, ...definition } = JSON.parse(json) as Schema & { wordRules?: WordRules };
  if (wordRules > NEWEST_WORD_RULES) {
    throw new SchemaMismatchError(`Index "${definition.name}" has word rules ${wordRules}. Upgrade Xapling.`, []);
  }
  return new CompiledSchema(normaliseSchema(definition), undefined, wordRules);
}

/** The value of `SCHEMA_KEY`. An index that names no word rules has the first. */
export function storedSchemaJson({ definition, wordRules }: CompiledSchema): string {
  return JSON.stringify(wordRules === 1 ? definition : { ...definition, wordRules });
}

function contents({ isScalar, type, codec }: Field): string {
  return isScalar ? `the type ${type}` : (codec?.holds ?? 'any JSON');
}

/** What `next` would look for in a document, and not find in one that was indexed under `old`. */
function conflict(old: Field, next: Field): string | undefined {
  if (!next.holdsJson && contents(old) !== contents(next)) {
    return `held ${contents(old)} and would hold ${contents(next)}`;
  }
  if (old.scope !== next.scope && next.kinds.length > 0)
    return old.scope ? `was scoped in "${old.scope}"` : 'was not scoped';
  for (const kind of next.kinds) {
    const problem = kind.conflict?.(old, next);
    if (problem) return problem;
  }
  if ((next.hasTerms && !old.hasTerms) || (next.hasValues && !old.hasValues)) {
    const added = ACTIONS.filter((action) => next.definition[action] && !old.definition[action]);
    return added.length > 0 ? `was not ${added.join(' or ')}` : 'was a FACET with a separator';
  }
  return next.stored && !old.stored ? 'was not stored' : undefined;
}

/** Throws `SchemaMismatchError` unless documents that were indexed under `stored` are right under `next`. */
export function checkCompatible(index: string, stored: CompiledSchema, next: CompiledSchema): void {
  const conflicts = new Map<string, string>();
  for (const field of next.fields.values()) {
    // Unlike a new field, the id is something that every old document has.
    const isId = field.name === stored.definition.id;
    const old =
      stored.fields.get(field.name) ??
      (isId ? new Field(field.name, { type: field.type }, stored.definition) : undefined);
    const problem = old && conflict(old, field);
    if (problem) conflicts.set(field.name, problem);
  }
  if (stored.definition.id !== next.definition.id) {
    conflicts.set(next.definition.id, `would be the id, which was "${stored.definition.id}"`);
  }
  if (conflicts.size === 0) return;
  const list = [...conflicts].map(([name, problem]) => `"${name}" ${problem}`).join('; ');
  throw new SchemaMismatchError(
    `The documents in index "${index}" were written under another schema: ${list}. If the index has just been ` +
      'rebuilt, open it with the new model. Otherwise undo the change, give the field a new name, or rebuild the index ' +
      "with rebuildIndex(target, model) or TableSync.rebuild. To start again empty, open it with { mode: 'overwrite' }.",
    [...conflicts.keys()],
  );
}

function widenField(old: Field, next: Field): FieldDefinition {
  let definition = next.definition;
  for (const action of ACTIONS) {
    if (!old.definition[action]) continue;
    const wider = definition[action]
      ? KINDS[action].widen?.(old, next)
      : { type: old.definition.type, [action]: old.definition[action] };
    if (wider) definition = { ...definition, ...wider };
  }
  return definition;
}

function withFields(
  stored: CompiledSchema,
  next: CompiledSchema,
  changed: readonly [string, FieldDefinition][],
): CompiledSchema {
  if (changed.length === 0) return next;
  const fields = { ...next.definition.fields, ...Object.fromEntries(changed) };
  const scoped = [...next.scopes.keys(), ...changed.flatMap(([name]) => stored.fields.get(name)?.scope ?? [])];
  try {
    return new CompiledSchema(normaliseSchema({ ...next.definition, fields, scoped }), next.details, next.wordRules);
  } catch (error) {
    throw new SchemaMismatchError(
      `The schema clashes with fields that its index already has. ${(error as Error).message} ` +
        'Give the new field another name, or rebuild the index with rebuildIndex(target, model).',
      changed.map(([name]) => name),
    );
  }
}

/** The fields on which `stored` has an action that `next` lacks, with that action put back. */
export function droppedActions(stored: CompiledSchema, next: CompiledSchema): [string, FieldDefinition][] {
  return [...next.fields.values()].flatMap((field): [string, FieldDefinition][] => {
    const old = stored.fields.get(field.name);
    const definition = old ? widenField(old, field) : field.definition;
    return definition === field.definition ? [] : [[field.name, definition]];
  });
}

/**
 * What a writer with the model `next` must index. It goes on indexing the actions that the model has dropped, or
 * other programs that still sort or count by them would get wrong results.
 */
export function widenSchema(stored: CompiledSchema, next: CompiledSchema): CompiledSchema {
  return withFields(stored, next, droppedActions(stored, next));
}

/** The schema to store. It keeps the fields that `next` lacks, since old documents and other writers have them. */
export function mergeSchemas(stored: CompiledSchema, next: CompiledSchema): CompiledSchema {
  return withFields(
    stored,
    next,
    Object.entries(stored.definition.fields).filter(([name]) => !next.fields.has(name)),
  );
}
