export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function mean(values: readonly number[]): number {
  return sum(values) / values.length;
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(mean(values.map(Math.log)));
}

/** The smallest value that at least `percent` of the values do not exceed. */
export function percentile(values: readonly number[], percent: number): number {
  return Float64Array.from(values).sort()[Math.max(0, Math.ceil((values.length * percent) / 100) - 1)];
}

export function median(values: readonly number[]): number {
  return percentile(values, 50);
}
