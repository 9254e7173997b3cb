import { messageType } from '#domain/astra/acceptance/own-page';
import { replyTo } from '#domain/astra/acceptance/replies';
import { listStandings, type ListedStanding, waitsForReply } from '#domain/astra/acceptance/standing';
import { ALL, scopeType } from '#domain/astra/records/report-scope';
import { COORDINATORS } from '#domain/astra/roles';
import {
  ask,
  asDay,
  asPoints,
  bright,
  browseList,
  field,
  type Shown,
  tabAfter,
  tell,
  tick,
  type Visit,
} from '#forms/kit';
import { sumOf } from '#values/hundredths';
import { wrap } from '#values/text';
import { termField } from '../fields.ts';

export function showAnswer({ answer, acceptedOn }: ListedStanding): Shown {
  if (answer === 'accepted') return `Accepted ${asDay(acceptedOn)}`;
  return bright(answer === 'changed' ? `Changed since ${asDay(acceptedOn)}` : 'Not accepted yet');
}

const WINDOW_WIDTH = 60;

async function openTeacher(
  visit: Visit,
  { name, lines, question }: ListedStanding,
): Promise<string | undefined> {
  if (question?.reply !== null) {
    await tell(visit, name, [
      ...lines.map(({ qual, item, title, news }) => `${qual} ${item} ${title}${news && ` ** ${news}`}`),
      ...(question ? ['', `Asked: ${question.question}`, `Reply: ${question.reply}`] : []),
    ]);
    return undefined;
  }
  const [first = '', second = '', third = '', ...rest] = wrap(question.question, WINDOW_WIDTH);
  const sent = await ask(visit, {
    title: `${name} asked on ${asDay(question.day)}`,
    picture: `
{first                                                     }
{second                                                    }
{third                                                     }
{rest                                                      }
Reply:
{reply                                                     }
{reply                                                     }
{reply                                                     }`,
    fields: { reply: field('Reply', messageType) },
    show: { first, second, third, rest: rest.join(' ') },
    accept: ({ reply }) => visit.change((change) => replyTo(change, question, reply)),
  });
  return sent === null ? undefined : 'The teacher will see your reply on AO.ME';
}

export default browseList({
  code: 'AO.DA.AK',
  title: 'Acceptance of Assignments',
  roles: COORDINATORS,
  help: `Teachers who have not accepted the term's assignments on AO.ME, whose assignments have changed since they did,
    or who have asked a question. An X at All adds those who have accepted. The scope is a campus, a division, a qual,
    an employee, or A for all of your quals.

    ENTER with the cursor on a line shows what has changed, or takes your reply to the question.`,
  picture: `
...
Year/Term: {term}     Scope: {scope      }     All (X): {all}`,
  keys: {
    term: termField,
    scope: tabAfter(field('Scope', scopeType, { initial: () => ALL })),
    all: tick('All'),
  },
  rows: (asked, context) => (slice) => listStandings(context, asked, slice),
  columns: [
    ['Employee', 9, (row) => row.employeeId],
    ['Name', 22, (row) => row.name],
    ['Qual', 6, (row) => row.qual],
    ['Points', 6, (row) => asPoints(sumOf(row.lines, (line) => line.points))],
    ['Answer', 22, (row) => showAnswer(row)],
    ['Question', 8, (row) => (waitsForReply(row) ? bright('Waits') : row.question && 'Replied')],
  ],
  empty: 'Nobody in this scope owes an answer',
  hint: 'ENTER on a line shows what has changed, or replies to a question',
  select: (visit, row) => openTeacher(visit, row),
});
