import { expect, test } from 'vitest';
import { RowQueue } from '#intake/row-queue';

test('batches come back whole and in order, as often as they are read', () => {
  const batches = Array.from({ length: 3 }, (_, line) => [{ line, cells: ['Zoë', null, { is: 'date' }] }]);
  const queue = new RowQueue(
    ({ line, cells }) => [line, cells],
    ([line, cells]) => ({ line, cells }),
  );
  for (const batch of batches) queue.put(batch);
  expect([...queue, ...queue]).toEqual([...batches, ...batches]);
});
