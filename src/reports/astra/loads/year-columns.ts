import { column } from '../../report.ts';

export const YEAR_COLUMNS = {
  fall: column.amount('Fall'),
  spring: column.amount('Spring'),
  summerA: column.amount('Summer A'),
  summerB: column.amount('Summer B'),
  year: column.amount('Year'),
};

export const YEAR_TOTALS = ['fall', 'spring', 'summerA', 'summerB', 'year'] as const;
