import { schemaOf } from 'xapling';
import { Book } from './model.js';

console.log(JSON.stringify(schemaOf(Book)));
