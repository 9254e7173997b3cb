import type { Proposal } from '#domain/astra/staffing/proposals';
import { bright, editList, type Shown, tick, type Visit } from '#forms/kit';
import { refuse } from '#values/refusal';

interface Review<Line> {
  readonly heading: string;
  readonly lines: readonly Line[];
  /** Together they may be 55 cells wide, counting the blanks between them. */
  readonly columns: readonly (readonly [heading: string, width: number, show: (line: Line) => Shown])[];
  summary(accepted: readonly Line[]): string;
  store(visit: Visit, accepted: readonly Line[]): Promise<string>;
}

/** Shows what work in bulk would do, and stores the lines that have an X on PF10. Gives the message to show. */
export async function reviewProposals<Line extends Proposal>(
  visit: Visit,
  review: Review<Line>,
): Promise<string> {
  const { code, title, roles, help } = visit.screen;
  const lines = review.lines.map((line, index) => ({ ...line, index, taken: line.obstacles.length === 0 }));
  const accepted = (): Line[] => lines.filter((line) => line.taken);
  const markAll = (taken: boolean): undefined => {
    for (const line of lines) line.taken = taken && !line.barred;
  };
  let said = 'Nothing was stored';
  const list = editList({
    ...{ code, title, roles, help },
    picture: `
{heading                                                                      }
{summary                                                                      }
...`,
    show: () => ({
      heading: review.heading,
      summary: `Accepted: ${accepted().length} of ${lines.length}. ${review.summary(accepted())}`,
    }),
    rows: () => lines,
    identify: (line) => line.index,
    inputs: { taken: tick('Accept') },
    rowValues: ({ taken }) => ({ taken }),
    editable: (line) => !line.barred,
    columns: [
      ['X', 'taken'],
      ...review.columns,
      ['In the way', 21, (line) => bright(line.obstacles.join(', '))],
    ],
    select: (_, line) => line.obstacles.join(', ') || undefined,
    hint: 'PF10 stores the lines that have an X, on every page. PF2 stores nothing',
    actions: {
      PF5: { label: 'all', run: () => markAll(true) },
      PF6: { label: 'none', run: () => markAll(false) },
      PF10: {
        label: 'confm',
        savesRows: true,
        async submit(own) {
          if (accepted().length === 0) refuse('No line has an X');
          said = await review.store(own, accepted());
          return own.leave();
        },
      },
    },
    save(_, edits) {
      for (const { row, taken } of edits) row.taken = taken;
      return undefined;
    },
  });
  await visit.open(list);
  return said;
}
