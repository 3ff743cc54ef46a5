import { openShop } from './shop.js';

const [command, ...words] = process.argv.slice(2);
const shop = await openShop(process.env.DATABASE_URL!);
try {
  if (command === 'add') await shop.addAll([{ title: words[0], author: words[1], listPrice: Number(words[2]) }]);
  else if (command === 'search') console.table(await shop.search(words.join(' ')));
  else console.log('Usage: npm start -- add TITLE AUTHOR PRICE\n       npm start -- search WORDS');
} finally {
  await shop.close();
}
