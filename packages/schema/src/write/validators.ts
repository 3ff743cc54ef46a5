import type { MetadataStorage, ValidationError as RuleFailure } from 'class-validator';
import { isRecord } from 'xapling/core/internal';
import type { CompiledSchema } from '../model/compiled-schema.js';
import type { ValidationIssue } from '../model/errors.js';
import { setProperty } from '../model/properties.js';
import type { ShapeNode } from '../model/shape.js';

type Library = typeof import('class-validator');

let library: Library | undefined;
const ruled = new WeakMap<object, boolean>();

/** Asks the global in which every copy of class-validator keeps its rules, since importing it is slow. */
function hasRules(entityClass: unknown): boolean {
  const storage = (globalThis as { classValidatorMetadataStorage?: MetadataStorage }).classValidatorMetadataStorage;
  if (!storage || typeof entityClass !== 'function') return false;
  let found = ruled.get(entityClass);
  if (found === undefined) {
    found = storage.getTargetValidationMetadatas(entityClass, '', false, false).length > 0;
    ruled.set(entityClass, found);
  }
  return found;
}

/** Whether a class has a rule, such as `@IsDateString()`, that only text can pass for this property. */
export function isValidatedAsText(entityClass: object, property: string): boolean {
  if (!hasRules(entityClass)) return false;
  const rules = library?.getMetadataStorage().getTargetValidationMetadatas(entityClass as () => void, '', false, false);
  const isForText = /^(isString|isDateString|isIso8601|isRFC3339|matches)$/i;
  return rules?.some(({ propertyName, name = '' }) => propertyName === property && isForText.test(name)) === true;
}

async function load(): Promise<Library> {
  return (library ??= await import('class-validator'));
}

/** Imports class-validator if the model uses it, so that an entity is checked at the moment it is handed over. */
export async function prepareValidators(schema: CompiledSchema): Promise<void> {
  if (hasRules(schema.details?.classes.get(''))) await load();
}

function toIssues(failures: readonly RuleFailure[], prefix: string): ValidationIssue[] {
  return failures.flatMap(({ property, constraints = {}, children = [] }) => [
    ...Object.values(constraints).map((text) => {
      const message = text.startsWith(property) ? prefix + text : `${prefix}${property}: ${text}`;
      return { field: prefix + property, message: /[.!?]$/.test(message) ? message : `${message}.` };
    }),
    ...toIssues(children, `${prefix}${property}.`),
  ]);
}

/** Runs the class-validator rules of an instance's class, or returns `undefined` if it has none. */
export function runValidators(instance: object): Promise<ValidationIssue[]> | undefined {
  if (!hasRules(instance.constructor)) return undefined;
  const options = { forbidUnknownValues: false };
  const failures = library?.validate(instance, options) ?? load().then(({ validate }) => validate(instance, options));
  return failures.then((list) => toIssues(list, ''));
}

/** Whether a plain object would be read or validated differently from an instance of the model's class. */
export function needsInstances(node: ShapeNode): boolean {
  const { prototype, children } = node;
  if (prototype && (hasRules(prototype.constructor) || children.some(({ key }) => key in prototype))) return true;
  return children.some(needsInstances);
}

/** `value` with the model's classes, and so with their rules and getters. Plain objects are copied, not changed. */
export function asInstance(node: ShapeNode, value: unknown): unknown {
  if (Array.isArray(value)) return value.map((item) => asInstance(node, item));
  if (!node.prototype || !isRecord(value)) return value;
  let copy: Record<string, unknown> | undefined;
  if (!Object.prototype.isPrototypeOf.call(node.prototype, value)) {
    // class-validator finds the rules by `constructor`, which the data must not be able to replace.
    const { constructor: _constructor, ...properties } = value as Record<string, unknown> & { constructor: unknown };
    copy = Object.setPrototypeOf(properties, node.prototype) as Record<string, unknown>;
    // The entity may be an instance of another class, such as an ORM's, that keeps its values behind getters.
    for (const { key } of node.children) {
      if (!Object.hasOwn(copy, key) && value[key] !== undefined) setProperty(copy, key, value[key]);
    }
  }
  for (const child of node.children) {
    if (!child.prototype) continue;
    const nested = asInstance(child, value[child.key]);
    if (nested === value[child.key]) continue;
    copy ??= Object.setPrototypeOf({ ...value }, Object.getPrototypeOf(value) as object) as Record<string, unknown>;
    setProperty(copy, child.key, nested);
  }
  return copy ?? value;
}
