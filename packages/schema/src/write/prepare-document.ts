import type { Document, DocumentId } from 'xapling/core';
import { ValidationError } from '../model/errors.js';
import { EntityReading } from './entity-reading.js';
import { buildDocument } from './field-actions.js';
import type { SchemaKeeper } from './schema-keeper.js';
import { asInstance, runValidators } from './validators.js';

/** An entity that has passed its checks. */
export interface PreparedDocument {
  readonly reading: EntityReading;
  readonly document: Document;
}

/** Validates and analyses an entity without a batch, so that whatever it throws is the entity's own fault. */
export async function prepareDocument(keeper: SchemaKeeper, given: object, id: DocumentId): Promise<PreparedDocument> {
  const { schema, needsInstances } = keeper;
  const entity = needsInstances ? (asInstance(schema.shape, given) as object) : given;
  const reading = new EntityReading(schema, entity, id);
  const issues = await runValidators(entity);
  if (issues?.length) throw new ValidationError(schema.label, id, issues);
  return { reading, document: buildDocument(schema, reading) };
}
