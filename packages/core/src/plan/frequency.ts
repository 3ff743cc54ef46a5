import type { Frequency, PlanNode } from './plan-node.js';

// Bounds hold for any data. Estimates take the operands to be independent.

export function exactly(count: number): Frequency {
  return { lower: count, estimate: count, upper: count };
}

export function between(lower: number, estimate: number, upper: number): Frequency {
  return { lower, estimate: Math.min(upper, Math.max(lower, estimate || 0)), upper };
}

export function frequencyOfSegments(segments: readonly Frequency[]): Frequency {
  const sum = (key: keyof Frequency): number => segments.reduce((total, own) => total + own[key], 0);
  return between(sum('lower'), sum('estimate'), sum('upper'));
}

export function frequencyOfAll(children: readonly PlanNode[], total: number): Frequency {
  let lower = total;
  let estimate = total;
  let upper = total;
  for (const { frequency } of children) {
    lower = Math.max(0, lower + frequency.lower - total);
    estimate *= frequency.estimate / total;
    upper = Math.min(upper, frequency.upper);
  }
  return between(lower, estimate, upper);
}

export function frequencyOfAny(children: readonly PlanNode[], total: number): Frequency {
  let lower = 0;
  let none = 1;
  let upper = 0;
  for (const { frequency } of children) {
    lower = Math.max(lower, frequency.lower);
    none *= 1 - frequency.estimate / total;
    upper += frequency.upper;
  }
  return between(lower, total * (1 - none), Math.min(total, upper));
}

export function frequencyOfOdd(children: readonly PlanNode[], total: number): Frequency {
  const upper = children.reduce((sum, { frequency }) => sum + frequency.upper, 0);
  let lower = 0;
  let odd = 0;
  for (const { frequency } of children) {
    const share = frequency.estimate / total;
    lower = Math.max(lower, frequency.lower - (upper - frequency.upper));
    odd = odd * (1 - share) + (1 - odd) * share;
  }
  return between(lower, total * odd, Math.min(total, upper));
}

export function frequencyWithout(wanted: Frequency, unwanted: Frequency, total: number): Frequency {
  return between(
    Math.max(0, wanted.lower - unwanted.upper),
    wanted.estimate * (1 - unwanted.estimate / total),
    Math.min(wanted.upper, total - unwanted.lower),
  );
}
