/** A CSV file of rows that all have the columns of the first. */
export function csvOf(rows: readonly Record<string, string | number | undefined>[]): string {
  const names = Object.keys(rows[0]);
  const cell = (value: string | number = ''): string =>
    /[",\n]/.test(String(value)) ? `"${String(value).replaceAll('"', '""')}"` : String(value);
  return [names, ...rows.map((row) => names.map((name) => row[name]))].map((row) => row.map(cell).join(',')).join('\n');
}
