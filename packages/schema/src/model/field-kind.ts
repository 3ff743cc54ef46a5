import type { Document, Query, Slot, Value } from 'xapling/core';
import type { FieldDefinition, FieldType, SchemaDefinition } from './definition.js';
import type { Field } from './field.js';
import type { Settings } from './settings.js';

/** A value that a field cannot take. The message goes on from the field's name: `is the number 9.5, but …`. */
export class WrongValue extends Error {}

/** How a field reads the values that it is given. `Encoded` is what its kinds then index. */
export interface ValueCodec<Encoded = unknown> {
  /** What the field holds, as error messages say it: `finite numbers`. */
  readonly holds: string;
  /** Whether a property's value is a list of the field's values, and not one of them. */
  isList(value: unknown): value is readonly unknown[];
  /** Checks one value, which is not `null`. Throws `WrongValue`. */
  encode(value: unknown): Encoded;
  /** What to keep in the document's data, in the form of `toStoredJson`. It shares nothing with `value`. */
  stored(value: unknown, encoded: Encoded): unknown;
}

/** Where exact terms and slots go: into a new document, or into a patch of an old one. */
export interface LabelSink {
  addWords(run: { prefix: string; words: readonly string[]; wdf: number }): unknown;
  setValue(slot: Slot, values: readonly Value[]): unknown;
}

/** Which of the things that a field's kinds share one of them needs. Each is written once, however many ask. */
export interface SharedParts {
  /** A term for each value, under `field.exactPrefix`. */
  readonly terms?: boolean;
  /** The values, in `field.slot`. */
  readonly values?: boolean;
}

/** What one action means for a field. Every definition that it sees has been through `normaliseSchema`. */
export interface FieldKind<Encoded = unknown> {
  /** The name of its decorator, for error messages. */
  readonly decorator: string;
  /** Its options. Without this, they are left to `check`. */
  readonly settings?: Settings;
  /** The type of a field that states none: `'string'` by default. */
  readonly defaultType?: FieldType;
  /** Throws an error that says why the field cannot have this action. The caller adds the field's name. */
  check?(definition: FieldDefinition, name: string, schema: SchemaDefinition): void;
  /** For a kind whose values are not scalars. Its field has no `type` and no other action. */
  codec?(field: Field): ValueCodec<Encoded>;
  shares?(definition: FieldDefinition): SharedParts;
  /** Writes terms and slots of its own, which a patch can replace. With no values, it writes them empty. */
  label?(sink: LabelSink, field: Field, values: readonly Encoded[]): void;
  /** Writes what no patch can replace, so that changing the field means indexing the document again. */
  analyse?(document: Document, field: Field, values: readonly Encoded[]): void;
  /** The query for one value, if the kind does not find it by the shared terms or slot. It adds no weight. */
  equals?(field: Field, value: Encoded): Query | undefined;
  /** What `next`, which has this action, would not find in a document indexed under `old`: `had no positions`. */
  conflict?(old: Field, next: Field): string | undefined;
  /** The action as a writer of `next` must index it, so that programs that still use `old` get right results. */
  widen?(old: Field, next: Field): FieldDefinition | undefined;
}

/** An action's options, which are none if it is `true` or absent. */
export function optionsOf<Options extends object>(action: boolean | Options | undefined): Partial<Options> {
  return typeof action === 'object' ? action : {};
}
