import {
  Collapse,
  Facet,
  Id,
  IndexExact,
  IndexFreetext,
  Nested,
  Searchable,
  Sortable,
  StoreContent,
  Weight,
} from 'xapling';

class Publisher {
  @Facet() city!: string;
}

abstract class Item {
  @Id() isbn!: string;
  @IndexFreetext({ weight: 5, language: 'en' }) title!: string;
}

@Searchable('book')
export class Book extends Item {
  @IndexExact() @Facet() @Collapse() author!: string;
  @Facet() tags!: string[];
  @Sortable({ type: 'number' }) @Facet() price!: number;
  @Sortable({ type: 'date' }) published?: Date;
  @Weight() popularity!: number;
  @StoreContent() pages?: number;
  @Nested(() => Publisher) publisher?: Publisher;

  @Facet({ type: 'boolean' }) get isFree(): boolean {
    return this.price === 0;
  }
}

/** A sibling, whose fields must not leak into `Book` through their parent. */
@Searchable('film')
export class Film extends Item {
  @Sortable() minutes!: number;
}
