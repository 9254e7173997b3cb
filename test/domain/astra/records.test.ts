import { expect, test } from 'vitest';
import { currentTerm } from '#domain/astra/records/calendar';
import { CLERK, college } from '#test/college';

test('the current term follows the work dates', async () => {
  expect(await currentTerm(await (await college()).read(CLERK))).toBe('20052');
});
