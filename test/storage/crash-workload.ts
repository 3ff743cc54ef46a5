import type { Document } from 'xapling/core';
import { Random } from '../support/random.js';
import { noise, note } from './notes.js';

export const PHASES = ['commit', 'spill', 'merge', 'rebuild', 'swap'] as const;
export type Phase = (typeof PHASES)[number];

/** A step is one commit. Its number alone decides what it does. */
export interface Change {
  readonly kind: 'replace' | 'delete' | 'label';
  readonly id: string;
}

/** Steps of this kind rewrite the large documents, which is more than the memory budget holds. */
export const isLarge = (step: number): boolean => step % 2 === 1;

export function changesOf(step: number): Change[] {
  const random = new Random(step);
  const small = random.array(random.int(1, 30), () => ({
    kind: random.pick(['replace', 'replace', 'delete', 'label'] as const),
    id: `note${random.int(0, 300)}`,
  }));
  return isLarge(step)
    ? [...small, ...random.array(10, (i) => ({ kind: 'replace', id: `large${i}` }) as const)]
    : small;
}

export function textOf(id: string, step: number): string {
  return `${id} step${step} ${id.startsWith('large') ? noise(`${id} ${step}`, 300_000) : 'small'}`;
}

/** Each rebuild gives every document a term of its own, which shows a swap that took effect in part. */
export function documentOf(text: string, generation: number): Document {
  return Object.assign(note(text.split(' ', 2).join(' ')).addBooleanTerm(`G${generation}`), { data: text });
}

/** The step that last wrote each document and the step that last labelled it, after some steps. */
export function modelAfter(steps: readonly number[]): Map<string, { written: number; label: string }> {
  const model = new Map<string, { written: number; label: string }>();
  for (const step of steps) {
    for (const { kind, id } of changesOf(step)) {
      const old = model.get(id);
      if (kind === 'replace') model.set(id, { written: step, label: '' });
      else if (kind === 'delete') model.delete(id);
      else if (old) model.set(id, { ...old, label: String(step) });
    }
  }
  return model;
}
