import { XaplingError, type DocumentId } from 'xapling/core';

/** A class or definition that does not describe a usable schema. */
export class SchemaError extends XaplingError {
  constructor(message: string, options?: ErrorOptions) {
    super('INVALID_SCHEMA', message, options);
  }
}

/** A schema under which the documents already in the index would give wrong results. */
export class SchemaMismatchError extends XaplingError {
  /** The fields that changed. */
  readonly fields: readonly string[];

  constructor(message: string, fields: readonly string[]) {
    super('SCHEMA_MISMATCH', message);
    this.fields = fields;
  }
}

/** A field name that the schema does not declare. */
export class UnknownFieldError extends XaplingError {
  readonly field: string;

  constructor(schema: string, field: string, known: Iterable<string>) {
    super('UNKNOWN_FIELD', `"${schema}" has no field "${field}". Its fields are: ${[...known].join(', ')}.`);
    this.field = field;
  }
}

/** A declared field used in a way that it was not indexed for, such as sorting without `SORTABLE`. */
export class FieldUsageError extends XaplingError {
  readonly field: string;

  constructor(field: string, message: string) {
    super('FIELD_USAGE', message);
    this.field = field;
  }
}

/** One thing that is wrong with an entity. */
export interface ValidationIssue {
  /** The property's dotted path; empty if the entity as a whole is wrong. */
  readonly field: string;
  readonly message: string;
}

/** An entity that fails its validators or holds a value of the wrong type. Nothing of it was written. */
export class ValidationError extends XaplingError {
  /** The entity's id, if it has one. */
  readonly id: DocumentId | undefined;
  readonly issues: readonly ValidationIssue[];

  constructor(label: string, id: DocumentId | undefined, issues: readonly ValidationIssue[]) {
    const place = id === undefined ? `${label} without an id` : `${label} ${JSON.stringify(id)}`;
    super('VALIDATION', `${place}: ${issues.map((issue) => issue.message).join(' ')}`);
    this.id = id;
    this.issues = issues;
  }
}
