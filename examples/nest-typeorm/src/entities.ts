import { Column, Entity, ManyToOne, PrimaryGeneratedColumn } from 'typeorm';
import { Facet, Id, IndexFreetext, Nested, Searchable, Sortable } from 'xapling';

@Entity()
export class Author {
  @PrimaryGeneratedColumn() id!: number;
  @Column({ unique: true }) @IndexFreetext() @Facet() name!: string;
}

/** One class is both the table's entity and the index's model. */
@Entity()
@Searchable('book')
export class Book {
  @PrimaryGeneratedColumn() @Id() id!: number;
  @Column() @IndexFreetext({ language: 'en', weight: 3 }) title!: string;
  /** TypeORM loads a decimal as a string, which is indexed as a number all the same. */
  @Column('decimal', { name: 'list_price' }) @Sortable({ type: 'number' }) price!: number;
  @ManyToOne(() => Author, { nullable: false }) @Nested(() => Author) author!: Author;
}
