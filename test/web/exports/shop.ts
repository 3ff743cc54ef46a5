// An invented shop, in the form in which shop systems export one: a row for each variant, HTML and much bookkeeping.
import { Random } from '../../support/random.js';
import { csvOf } from './csv.js';

const COLOURS = {
  Rust: '#b9532f',
  Moss: '#5f7d4b',
  Navy: '#2c4a6e',
  Ochre: '#d59b2d',
  Plum: '#74456b',
  Teal: '#2a7f7c',
};
const SHADE = 'fill="#000" opacity=".16"';
const LINE = 'fill="none" stroke-linecap="round" stroke-width';

/** Each kind of product: its department, materials, lowest price, what is said of it, and its drawing in colour C. */
const KINDS: Record<string, [string, string[], number, string, string]> = {
  scarf: [
    'Clothing',
    ['Merino wool', 'Lambswool', 'Linen'],
    29,
    'Long enough to wrap twice, and soft against the neck.',
    `<path d="M56 30h16v52H56z" fill="C"/><path d="M56 30h16v52H56z" ${SHADE}/><path d="M26 22q24-12 48 0v14q-24 12-48 0z" fill="C"/><ellipse cx="50" cy="23" rx="18" ry="4" ${SHADE}/><path d="M31 34h17v42H31z" fill="C"/><path d="M31 62h17M31 68h17M56 69h16M56 75h16" stroke="#fff" stroke-width="2.5" opacity=".8"/><path d="M33 76v6m4.3-6v6m4.4-6v6m4.3-6v6m12 0v6m4-6v6m4-6v6m4-6v6" stroke="C" ${LINE}="1.5"/>`,
  ],
  beanie: [
    'Clothing',
    ['Ribbed wool', 'Cotton'],
    19,
    'A warm knit with a deep turn-up for cold mornings.',
    `<circle cx="50" cy="24" r="8" fill="#fff"/><path d="M25 64q0-35 25-35t25 35z" fill="C"/><rect x="22" y="60" width="56" height="18" rx="4" fill="C"/><rect x="22" y="60" width="56" height="18" rx="4" ${SHADE}/><path d="M29 64v10m7-10v10m7-10v10m7-10v10m7-10v10m7-10v10m7-10v10" stroke="#fff" opacity=".35" ${LINE}="1.5"/>`,
  ],
  jumper: [
    'Clothing',
    ['Wool', 'Cable-knit wool', 'Cotton'],
    69,
    'Knitted in one piece, with a relaxed fit for layering.',
    `<path d="M40 22 24 28 12 68l10 3 9-26v35h38V45l9 26 10-3-12-40-16-6q-10 8-20 0z" fill="C"/><path d="M31 74h38v6H31zM40 22q10 8 20 0l3 1q-13 13-26 0z" ${SHADE}/><path d="m33 48 5.7-5 5.6 5 5.7-5 5.7 5 5.6-5 5.7 5" stroke="#fff" opacity=".8" ${LINE}="2"/>`,
  ],
  socks: [
    'Clothing',
    ['Wool hiking', 'Bamboo'],
    12,
    'Cushioned at the heel, and warm even when wet.',
    `<path d="M44 16h24v44q0 6-5 10L42 84q-10 5-15-4t3-15l14-9z" fill="C"/><path d="M44 16h24v9H44zM68 52v8q0 6-5 10l-4 3q-9-15 9-21z" fill="#fff" opacity=".8"/><path d="M44 32h24v4H44zm0 8h24v4H44z" ${SHADE}/>`,
  ],
  mug: [
    'Kitchen',
    ['Stoneware', 'Enamel'],
    14,
    'Holds a large coffee and survives the dishwasher.',
    `<path d="M64 44q17-2 16 11t-17 11" stroke="C" ${LINE}="6"/><path d="M24 36h42v36q0 8-8 8H32q-8 0-8-8z" fill="C"/><path d="M24 68h42v4q0 8-8 8H32q-8 0-8-8z" fill="#fff" opacity=".7"/><path d="M38 29q-4-5 0-9m13 9q-4-5 0-9" stroke="C" opacity=".4" ${LINE}="2.5"/>`,
  ],
  teapot: [
    'Kitchen',
    ['Cast iron', 'Porcelain'],
    38,
    'Brews four cups, with a steel filter for loose tea.',
    `<path d="M34 42q0-24 18-24t18 24" stroke="#5b4636" ${LINE}="3.5"/><path d="M30 66 13 44h8l12 9z" fill="C"/><path d="M36 40h32q19 22 2 39H34q-17-17 2-39z" fill="C"/><path d="M36 40h32l3 4H33z" ${SHADE}/><circle cx="52" cy="37" r="4" fill="C"/>`,
  ],
  lamp: [
    'Home',
    ['Oak desk', 'Linen table'],
    59,
    'A dimmable light for reading, with a cloth cord.',
    `<path d="M47.5 48h5v30h-5z" fill="#a47b4f"/><rect x="34" y="76" width="32" height="6" rx="3" fill="#a47b4f"/><path d="M36 18h28l11 34H25z" fill="C"/><path d="M57 18h7l11 34H62z" ${SHADE}/>`,
  ],
  blanket: [
    'Home',
    ['Wool picnic', 'Recycled wool'],
    79,
    'Woven in a small mill, and large enough for two.',
    `<rect x="16" y="52" width="68" height="22" rx="11" fill="C"/><rect x="16" y="52" width="68" height="22" rx="11" ${SHADE}/><rect x="16" y="31" width="68" height="22" rx="11" fill="C"/><path d="M58 31v43m8-43v43" stroke="#fff" stroke-width="3" opacity=".75"/><path d="M17 42h30M17 63h30" stroke="#000" opacity=".2" ${LINE}="1.5"/>`,
  ],
  backpack: [
    'Outdoors',
    ['Canvas', 'Waxed cotton'],
    89,
    'Takes a laptop and a raincoat, and keeps both dry.',
    `<path d="M42 24q8-14 16 0" stroke="#5b4636" ${LINE}="3"/><rect x="27" y="22" width="46" height="60" rx="11" fill="C"/><path d="M27 33q0-11 11-11h24q11 0 11 11v13H27zM35 60h30v16H35z" ${SHADE}/><path d="M39 38v15m22-15v15" stroke="#e9d8b4" ${LINE}="4"/>`,
  ],
  bottle: [
    'Outdoors',
    ['Steel', 'Insulated'],
    24,
    'Keeps tea hot for twelve hours on the trail.',
    `<rect x="43" y="13" width="14" height="11" rx="2" fill="#8d9498"/><path d="M44 24h12q0 5 5 9t3 10v37q0 5-5 5H41q-5 0-5-5V43q-2-6 3-10t5-9z" fill="C"/><path d="M42 45v30" stroke="#fff" opacity=".4" ${LINE}="3"/>`,
  ],
};
const LINES = ['Fjell', 'Harbour', 'Heath', 'Skerry', 'Orchard', 'Tarn', 'Birch', 'Meadow'];
const VENDORS = ['North & Loom', 'Fieldhouse', 'Atelier Brisé', 'Kiln Street', 'Wanderwell'];

/** The picture at a path such as `/shop/scarf-Rust.svg`. */
export function productPicture(path: string): string | undefined {
  const [, kind, name] = /^\/shop\/(\w+)-(\w+)\.svg$/.exec(path) ?? [];
  const colour = COLOURS[name as keyof typeof COLOURS];
  if (!colour || !KINDS[kind]) return undefined;
  const ground = `<path d="M0 0h100v100H0z" fill="#f4f1ea"/><path d="M0 0h100v100H0z" fill="${colour}" opacity=".1"/>`;
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 100 100">${ground}${KINDS[kind][4].replaceAll('"C"', `"${colour}"`)}</svg>`;
}

/** The export, with its pictures at `origin`. */
export function shopExport(origin: string): string {
  const random = new Random(7);
  const products = Object.entries(KINDS).flatMap(([kind, about]) =>
    about[1].flatMap((material) => random.sample(LINES, 4).map((line) => ({ kind, about, material, line }))),
  );
  const rows = random.shuffle(products).flatMap(({ kind, about: [department, , least, blurb], material, line }) => {
    const title = `${line} ${material.toLowerCase()} ${kind}`;
    const handle = title.toLowerCase().replaceAll(' ', '-');
    const price = least + random.int(0, 4) * 5;
    return random.sample(Object.keys(COLOURS), random.int(1, 3)).map((colour, i) => {
      const once = <T>(value: T): T | undefined => (i === 0 ? value : undefined);
      return {
        Handle: handle,
        Title: once(title),
        'Body (HTML)': once(
          `<div class="rte"><p><strong>${blurb}</strong></p><ul><li>${material}</li><li>Free repairs &amp; returns</li></ul></div>`,
        ),
        Vendor: once(random.pick(VENDORS)),
        Type: once(department),
        Tags: once(random.sample(['Gift', 'Handmade', 'New', 'Organic', 'Winter'], 2).join(', ')),
        Published: once('TRUE'),
        'Option1 Name': once('Colour'),
        'Option1 Value': colour,
        'Variant SKU': `${kind.slice(0, 3).toUpperCase()}-${random.int(10_000, 99_999)}`,
        'Variant Grams': random.int(80, 1800),
        'Variant Inventory Policy': 'deny',
        'Variant Price': (price + (i === 2 ? 5 : 0) - 0.05).toFixed(2),
        'Variant Weight Unit': 'kg',
        'Image Src': `${origin}/shop/${kind}-${colour}.svg`,
        'Image Position': i + 1,
        Rating: once(random.int(35, 50) / 10),
        'Review Count': once(random.int(3, 420)),
        URL: once(`https://shop.example/products/${handle}`),
        Status: once('active'),
      };
    });
  });
  return csvOf(rows);
}
