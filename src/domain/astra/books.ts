import type { BooksCheck } from '../audit/books-check.ts';
import { recountBank } from './bank/recount.ts';
import { recountShares } from './distribution/recount.ts';

const checks: readonly BooksCheck[] = [
  { title: 'ASTRA assignments', check: recountShares },
  { title: 'ASTRA overload bank', check: recountBank },
];

export default checks;
