// A whole college's assignments are too many to hold, so a report takes its employees a stretch at a time.
import { inBatches } from '#db/statements';
import type { Context } from '../../site/context.ts';
import { readScope } from '../records/report-scope.ts';
import type { TermAndScope } from './workloads.ts';

const EMPLOYEES_AT_ONCE = 250;

/** What `rowsOf` gives for each stretch, in order of name. An employee's rows must not depend on other employees. */
export async function* inStretches<Row>(
  context: Context,
  asked: TermAndScope,
  rowsOf: (context: Context, asked: TermAndScope) => Promise<Iterable<Row>>,
): AsyncGenerator<Row> {
  const { employeeId } = await readScope(context, asked.scope);
  const everyone = context.db
    .selectFrom('employees')
    .select('employeeId')
    .orderBy('searchKey')
    .orderBy('employeeId');
  const ids = employeeId ? [employeeId] : (await everyone.execute()).map((each) => each.employeeId);
  // With no employees on file, `rowsOf` is still called once, so that it can refuse a bad request.
  for (const among of ids.length > 0 ? inBatches(ids, EMPLOYEES_AT_ONCE) : [[]])
    yield* await rowsOf(context, { ...asked, among });
}
