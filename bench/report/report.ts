export type Bound = { atLeast: number } | { atMost: number };

/** A figure with three significant digits or so, and thousands separated. */
export function figure(value: number | undefined): string {
  if (value === undefined || Number.isNaN(value)) return '–';
  return value.toLocaleString('en', value >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 });
}

export function megabytes(bytes: number): number {
  return bytes / 1e6;
}

/** The run's findings in Markdown, printed as they are made. */
export class Report {
  /** Whether any answers differed or any scenario broke. A missed target is a finding, not a failure. */
  failed = false;
  readonly #blocks: string[] = [];
  readonly #targets: string[][] = [];

  heading(text: string): void {
    this.note(`## ${text}`);
  }

  note(text: string): void {
    this.#blocks.push(text);
    console.log(`${text}\n`);
  }

  failure(text: string, details: readonly string[] = []): void {
    this.failed = true;
    this.note([`**FAILED** ${text}`, ...details.map((detail) => `- ${detail}`)].join('\n'));
  }

  /** A table whose first column is text and whose others are figures. */
  table(header: readonly string[], rows: readonly (readonly string[])[]): void {
    const widths = header.map((name, column) => Math.max(3, name.length, ...rows.map((row) => row[column].length)));
    const rule = widths.map((width, column) => (column === 0 ? '-'.repeat(width) : `${'-'.repeat(width - 1)}:`));
    const pad = (cell: string, column: number): string =>
      column === 0 ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
    this.note([header, rule, ...rows].map((row) => `| ${row.map(pad).join(' | ')} |`).join('\n'));
  }

  /** Records a measured figure beside its target, for the closing table. */
  target(name: string, measured: number, bound: Bound, unit = '×'): void {
    const met = 'atLeast' in bound ? measured >= bound.atLeast : measured <= bound.atMost;
    const wanted = 'atLeast' in bound ? `≥ ${figure(bound.atLeast)}` : `≤ ${figure(bound.atMost)}`;
    const verdict = Number.isNaN(measured) ? 'not run' : met ? 'yes' : 'NO';
    this.#targets.push([name, figure(measured) + unit, wanted + unit, verdict]);
  }

  /** Prints the targets, and returns the whole report. */
  finish(): string {
    if (this.#targets.length > 0) {
      this.heading('Targets');
      this.table(['Target', 'Measured', 'Wanted', 'Met'], this.#targets);
    }
    return `${this.#blocks.join('\n\n')}\n`;
  }
}
