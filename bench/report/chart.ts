import { figure } from './report.js';

/** One corpus: each engine's microseconds for each kind, or undefined where it has none. */
export interface Panel {
  title: string;
  kinds: readonly string[];
  series: readonly { label: string; microseconds: readonly (number | undefined)[] }[];
}

const WIDTH = 880;
const LEFT = 70;
const RIGHT = 30;
const ROW = 30;
const LEGEND = 48;
const HEAD = 30;
const FOOT = 36;

// Shapes differ as well as colours, so that the chart reads in grey and to the colour-blind.
const MARKS = [
  { colour: '#007a5e', path: 'M-7 0a7 7 0 1 0 14 0a7 7 0 1 0-14 0' },
  { colour: '#0072b2', path: 'M-5-5h10v10h-10z' },
  { colour: '#d55e00', path: 'M0-7l7 7-7 7-7-7z' },
  { colour: '#555555', path: 'M0-6l6 11h-12z' },
  { colour: '#cc79a7', path: 'M0 6l6-11h-12z' },
  { colour: '#e69f00', path: 'M-2-6h4v4h4v4h-4v4h-4v-4h-4v-4h4z' },
  { colour: '#56b4e9', path: 'M-5-6l11 6-11 6z' },
];

const escape = (text: string): string => text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

function text(x: number, y: number, content: string, attributes = ''): string {
  return `<text x="${x.toFixed(1)}" y="${y}" ${attributes}>${escape(content)}</text>`;
}

function mark(series: number, x: number, y: number, title: string): string {
  const { colour, path } = MARKS[series % MARKS.length];
  const place = `transform="translate(${x.toFixed(1)} ${y})"`;
  return `<path d="${path}" ${place} fill="${colour}" stroke="#fff"><title>${escape(title)}</title></path>`;
}

function duration(microseconds: number): string {
  if (microseconds < 1e3) return `${figure(microseconds)} µs`;
  return microseconds < 1e6 ? `${figure(microseconds / 1e3)} ms` : `${figure(microseconds / 1e6)} s`;
}

/** A dot plot in SVG, on one logarithmic axis: times span too many orders of magnitude for bars. */
export function drawChart(panels: readonly Panel[]): string {
  const all = panels.flatMap(({ series }) => series);
  const labels = [...new Set(all.map(({ label }) => label))];
  const powers = all.flatMap(({ microseconds }) => microseconds.flatMap((value) => (value ? [Math.log10(value)] : [])));
  const low = Math.floor(Math.min(...powers));
  const high = Math.floor(Math.max(...powers)) + 1;
  const xOf = (power: number): number => LEFT + ((power - low) / (high - low)) * (WIDTH - LEFT - RIGHT);

  const heading = 'Mean time for a warm query; further left is faster';
  const parts = [text(12, 20, heading, 'font-size="15" font-weight="bold"')];
  labels.forEach((label, n) => parts.push(mark(n, 20 + n * 120, 39, label), text(32 + n * 120, 43, label)));
  let top = LEGEND;
  for (const { title, kinds, series } of panels) {
    parts.push(text(12, top + 22, title, 'font-weight="bold"'));
    top += HEAD;
    const bottom = top + kinds.length * ROW;
    for (let power = low; power <= high; power++) {
      parts.push(`<path d="M${xOf(power).toFixed(1)} ${top}V${bottom}" stroke="#ccc"/>`);
      parts.push(text(xOf(power), bottom + 16, duration(10 ** power), 'text-anchor="middle"'));
    }
    kinds.forEach((kind, row) => {
      const y = top + (row + 0.5) * ROW;
      parts.push(text(LEFT - 12, y + 4, kind, 'text-anchor="end"'));
      parts.push(`<path d="M${LEFT} ${y}H${WIDTH - RIGHT}" stroke="#eee"/>`);
      for (const { label, microseconds } of series.toReversed()) {
        const value = microseconds[row];
        if (value) parts.push(mark(labels.indexOf(label), xOf(Math.log10(value)), y, `${label}: ${duration(value)}`));
      }
    });
    top = bottom + FOOT;
  }
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${top}" width="${WIDTH}" font-family="sans-serif" font-size="13" fill="#222" role="img">`,
    `<title>${heading}</title>`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...parts,
    '</svg>\n',
  ].join('\n');
}
