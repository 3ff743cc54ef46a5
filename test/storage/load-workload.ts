import { Document } from 'xapling/core';
import { Random } from '../support/random.js';

export const ACCOUNTS = ['a', 'b', 'c', 'd', 'e', 'f'];
export const WRITERS = 4;

/** One transaction: it moves an amount between shared accounts, and writes or deletes one of the writer's own notes. */
export interface Operation {
  readonly from: string;
  readonly to: string;
  readonly amount: number;
  readonly patches: boolean;
  readonly note: string;
  readonly text: string | undefined;
}

export function operationsOf(writer: number): Operation[] {
  const random = new Random(writer + 1);
  return random.array(60, (step) => {
    const [from, to] = random.sample(ACCOUNTS, 2);
    const text = random.chance(0.75) ? `step ${step}` : undefined;
    return {
      from,
      to,
      amount: random.int(1, 99),
      patches: random.chance(0.5),
      note: `${writer}/${random.int(0, 20)}`,
      text,
    };
  });
}

export function account(balance: number): Document {
  return Object.assign(new Document().addTerm('account').setValue('balance', balance), { annotation: String(balance) });
}
