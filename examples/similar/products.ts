const ROWS: readonly (readonly [title: string, blurb: string, department: string, price: number])[] = [
  ['Wool scarf', 'A long knitted scarf for snowy days.', 'Clothes', 25],
  ['Down parka', 'A padded coat with a hood, made for winter.', 'Clothes', 180],
  ['Sheepskin mittens', 'Lined mittens for frosty mornings.', 'Clothes', 35],
  ['Linen shirt', 'A light shirt for summer by the sea.', 'Clothes', 45],
  ['Espresso machine', 'Brews strong coffee, and steams milk.', 'Kitchen', 320],
  ['French press', 'A glass pot that brews four cups of coffee.', 'Kitchen', 28],
  ['Burr grinder', 'Grinds roasted beans for espresso or filter.', 'Kitchen', 90],
  ['Cast iron pan', 'A heavy pan for searing steak and frying eggs.', 'Kitchen', 40],
  ['Two-person tent', 'A light shelter for hiking in the mountains.', 'Outdoors', 150],
  ['Sleeping bag', 'Filled with down, for cold nights at camp.', 'Outdoors', 120],
  ['Camping stove', 'Boils water for coffee on the trail.', 'Outdoors', 55],
  ['Dog lead', 'A leather lead for walks in the park.', 'Pets', 18],
  ['Scratching post', 'Keeps a cat away from the sofa.', 'Pets', 30],
];

/** A small shop's goods. */
export const PRODUCTS = ROWS.map(([title, blurb, department, price], i) => ({
  id: i + 1,
  title,
  blurb,
  department,
  price,
}));
