import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { LockLine } from './lock-line.js';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** Commits that go on until they are told to end. */
function commits() {
  const line = new LockLine();
  const started: string[] = [];
  const endings = new Map<string, (fails: boolean) => void>();
  const start = (name: string, transaction = {}) => {
    const commit = () =>
      new Promise<void>((resolve, reject) => {
        started.push(name);
        endings.set(name, (fails) => (fails ? reject(new Error(name)) : resolve()));
      });
    line.run(transaction, commit).catch(() => undefined);
  };
  const end = async (name: string, { fails = false } = {}) => {
    endings.get(name)!(fails);
    await vi.advanceTimersByTimeAsync(60);
  };
  return { started, start, end };
}

test('two commits run at a time, in order, whether they succeed or fail', async () => {
  const { started, start, end } = commits();
  for (const name of 'abcde') start(name);
  expect(started.join('')).toBe('ab');
  await end('a');
  expect(started.join('')).toBe('abc');
  await end('b', { fails: true });
  expect(started.join('')).toBe('abcd');
  await end('c');
  expect([started.join(''), vi.getTimerCount()]).toEqual(['abcde', 0]);
});

test('the transaction that has the lock does not wait behind those that want it', async () => {
  const { started, start, end } = commits();
  const holder = {};
  start('a', holder);
  for (const name of 'bcd') start(name);
  await end('a');
  start('A', holder);
  expect(started.join('')).toBe('abcA');
});

test('a line that stops moving lets everyone through', async () => {
  const { started, start } = commits();
  for (const name of 'abcd') start(name);
  await vi.advanceTimersByTimeAsync(100);
  expect(started.join('')).toBe('abcd');
});
