import { Body, Controller, Get, Post, Query } from '@nestjs/common';
import { BooksService, type NewBook } from './books.service';
import type { Book } from './entities';

@Controller('books')
export class BooksController {
  constructor(private readonly books: BooksService) {}

  @Post()
  add(@Body() books: NewBook[]): Promise<void> {
    return this.books.addAll(books);
  }

  @Get()
  search(@Query('q') text: string = ''): Promise<Book[]> {
    return this.books.search(text);
  }
}
