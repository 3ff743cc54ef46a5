import { SearchConnection } from 'xapling';
import { createSearchClient, RequestError } from 'xapling/web';
import { Random } from '../../test/support/random.js';
import { mutated, randomCall, requestsOf, type Call } from './requests.js';

/** A call, and the most milliseconds for which it kept everything else from running. */
export interface Finding {
  readonly call: Call;
  readonly held: number;
  readonly outcome: string;
}

/** Calls that once held the event loop for seconds. */
const KNOWN: readonly Call[] = [
  { forgiving: false, pieces: ['a* e* s* t* c* p* l* i*'], params: { tagCloud: 30 }, batch: 1 },
  { forgiving: false, pieces: ['s'], params: { tagCloud: 30 }, batch: 1 },
  { forgiving: true, pieces: ['s'], params: { tagCloud: 30 }, batch: 1 },
  { forgiving: false, pieces: ['"of the"', '"in a"', '"to the"'], params: {}, batch: 32 },
];
/** A call is given up after this long. That shortens the search, and tries the limit too. */
const TIME_LIMIT = 1500;
/** The connection is opened anew after this many calls, so that some meet an empty cache. */
const CALLS_PER_CONNECTION = 10;
const PARENTS = 5;
const TENANTS_SECTIONS = Array.from({ length: 30 }, (_, i) => `s${i}`);

function processorTime(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

async function measure(conn: SearchConnection, call: Call): Promise<Finding> {
  const tenant = call.tenant && { filter: conn.queryField('section', TENANTS_SECTIONS) };
  const client = createSearchClient(conn, { forgiving: call.forgiving, ...tenant, limits: { time: TIME_LIMIT } });
  let [held, clock, processor] = [0, performance.now(), processorTime()];
  let timer: NodeJS.Immediate;
  // The clock also counts other programs' turns, and the processor's time the collector's threads.
  const look = (): void => {
    held = Math.max(held, Math.min(performance.now() - clock, processorTime() - processor));
    [clock, processor, timer] = [performance.now(), processorTime(), setImmediate(look)];
  };
  look();
  const outcome = await client.search(requestsOf(call)).then(
    (answer) => `${Math.round(JSON.stringify(answer).length / 1000)} kB`,
    (error: unknown) => (error instanceof RequestError ? error.code : Promise.reject(error)),
  );
  // Work that goes on after the answer is the call's too.
  await new Promise((resolve) => setTimeout(resolve, 5));
  clearImmediate(timer!);
  return { call, held, outcome };
}

/**
 * Searches an index for the allowed call that holds the event loop longest: half the tries are random, and half change
 * one of the worst so far. It gives the known calls first, and then all that it tried, the worst first.
 */
export async function findWorst(
  file: string,
  seconds: number,
  seed: number,
): Promise<{ known: Finding[]; tried: Finding[] }> {
  const random = new Random(seed);
  const found: Finding[] = [];
  const worstFirst = (): Finding[] => found.toSorted((a, b) => b.held - a.held);
  for (const end = performance.now() + 1000 * seconds; found.length < KNOWN.length || performance.now() < end;) {
    await using conn = await SearchConnection.open(file);
    for (let i = 0; i < CALLS_PER_CONNECTION; i++) {
      const parent = random.chance(0.5) ? random.pick(worstFirst().slice(0, PARENTS)) : undefined;
      found.push(
        await measure(conn, KNOWN[found.length] ?? (parent ? mutated(parent.call, random) : randomCall(random))),
      );
    }
  }
  return { known: found.slice(0, KNOWN.length), tried: worstFirst() };
}
