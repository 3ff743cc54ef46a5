import { ConflictException, Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { IndexerConnection, SearchConnection } from 'xapling';
import { InjectIndexer, InjectSearch } from 'xapling/nest';
import { fromTypeorm } from 'xapling/orm';
import { Author, Book } from './entities';

export interface NewBook {
  title: string;
  price: number;
  author: string;
}

@Injectable()
export class BooksService {
  constructor(
    private readonly dataSource: DataSource,
    @InjectIndexer(Book) private readonly indexer: IndexerConnection<Book>,
    @InjectSearch(Book) private readonly books: SearchConnection<Book>,
  ) {}

  /** Adds all the books or none, in the table and in the index alike. */
  async addAll(books: NewBook[]): Promise<void> {
    await this.dataSource.transaction(async (manager) => {
      for (const { title, price, author: name } of books) {
        if (await manager.existsBy(Book, { title })) throw new ConflictException(`"${title}" is in the shop already.`);
        const author = (await manager.findOneBy(Author, { name })) ?? (await manager.save(Author, { name }));
        const book = await manager.save(manager.create(Book, { title, price, author }));
        await this.indexer.transaction((batch) => batch.replace(book), { within: fromTypeorm(manager) });
      }
    });
    // Other processes see the books within a second. This one sees them at once.
    await this.books.reopen();
  }

  /** The matches as TypeORM's own entities, the cheapest first. */
  async search(text: string): Promise<Book[]> {
    const { hits } = await this.books.search(this.books.queryParse(text), { sortBy: 'price' });
    const loaded = await fromTypeorm(this.dataSource).load(Book, hits, { include: ['author'] });
    return loaded.map(({ row }) => row);
  }
}
