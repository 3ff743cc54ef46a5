import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { DataSource } from 'typeorm';
import { XaplingModule } from 'xapling/nest';
import { fromTypeorm } from 'xapling/orm';
import { BooksController } from './books.controller';
import { BooksService } from './books.service';
import { Author, Book } from './entities';

@Module({
  imports: [
    TypeOrmModule.forRoot({
      type: 'postgres',
      url: process.env.DATABASE_URL,
      entities: [Author, Book],
      synchronize: true,
    }),
    XaplingModule.forRootAsync({
      inject: [DataSource],
      useFactory: (dataSource: DataSource) => ({ target: fromTypeorm(dataSource), schema: 'search' }),
    }),
    // The sync picks up what is written past the service, such as an author's new name or plain SQL.
    XaplingModule.forFeature([{ model: Book, sync: {} }]),
  ],
  controllers: [BooksController],
  providers: [BooksService],
})
export class AppModule {}
