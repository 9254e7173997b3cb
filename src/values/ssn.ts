import { digits } from './value-type.ts';

export const ssnType = digits(9);
