import { openShop } from './shop.js';

const [command, ...words] = process.argv.slice(2);
const shop = await openShop(process.env.DATABASE_URL!);
try {
  if (command === 'add') {
    const [title, price, ...tags] = words;
    await shop.addAll([{ title, price, tags }]);
  } else if (command === 'search') {
    for (const { title, price } of await shop.search(words.join(' '))) console.log(`${price.toFixed(2)}  ${title}`);
  } else {
    console.log('Usage: npm start -- add TITLE PRICE [TAG...]\n       npm start -- search WORDS');
  }
} finally {
  await shop.close();
}
