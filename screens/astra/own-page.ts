import type { TeacherCheck } from '#domain/astra/acceptance/teacher-checks';
import {
  acceptTerm,
  askQuestion,
  messageType,
  ownChecks,
  ownPastChecks,
  type OwnTerm,
  ownTerm,
  termToAnswer,
} from '#domain/astra/acceptance/own-page';
import { waitsForReply } from '#domain/astra/acceptance/standing';
import { currentTerm } from '#domain/astra/records/calendar';
import { employeeName } from '#domain/astra/records/employees';
import { formatEmployeeId } from '#domain/astra/records/types';
import type { NoticeLine } from '#domain/astra/reporting/assignment-notices';
import { explainValue, earnedValueOf } from '#domain/astra/reporting/scheduled-pay';
import { FACULTY } from '#domain/astra/roles';
import type { Context } from '#domain/site/context';
import { ask, asDay, asMoney, asPoints, bright, browseList, field, type Shown, type Visit } from '#forms/kit';
import { wrap } from '#values/text';
import { showAnswer } from './coordinators/answers.ts';
import { termField } from './fields.ts';

const TEXT_WIDTH = 58;

interface Line {
  readonly text: Shown;
  readonly points?: Shown;
  readonly dollars?: Shown;
}

const indented = (text: string): string[] =>
  text ? wrap(text, TEXT_WIDTH - 2).map((line) => `  ${line}`) : [];

function assignmentLines({
  qual,
  item,
  title,
  points,
  schedule,
  pay,
  shares,
  news,
  stands,
}: NoticeLine): Line[] {
  const gross = shares.length > 0 ? earnedValueOf(shares) : null;
  return [
    {
      text: `${qual} ${item} ${title}`,
      points: asPoints(points),
      dollars: asMoney(gross, () => explainValue(shares)),
    },
    ...(stands ? [schedule, pay] : [news ? '' : 'Discontinued']).flatMap(indented).map((text) => ({ text })),
    ...indented(news && `** ${news}`).map((text) => ({ text: bright(text) })),
  ];
}

const checkLine = ({ checkDate, status, points, gross, why }: TeacherCheck): Line => ({
  text: `Check of ${asDay(checkDate)}  ${status}`,
  points: asPoints(points, () => why),
  dollars: asMoney(gross, () => why),
});

function questionLines({ standing }: OwnTerm): Line[] {
  if (!standing?.question) return [];
  const { day, question, reply } = standing.question;
  return [`You asked on ${asDay(day)}: ${question}`, `Reply: ${reply ?? 'none yet'}`]
    .flatMap((text) => wrap(text, TEXT_WIDTH))
    .map((text) => ({ text: bright(text) }));
}

async function askOffice(visit: Visit, { term }: OwnTerm): Promise<string | undefined> {
  const sent = await ask(visit, {
    title: `Your question about ${term}`,
    picture: `
{question                                                  }
{question                                                  }
{question                                                  }`,
    fields: { question: field('Question', messageType) },
    accept: ({ question }) => visit.change((change) => askQuestion(change, term, question)),
  });
  return sent === null ? undefined : 'Your question has gone to the coordinator. The reply will show here';
}

export default browseList({
  code: 'AO.ME',
  title: 'My Assignments and Pay',
  roles: FACULTY,
  help: `Your classes and tasks in a term, with their rates, then each check that is still to come, and then those already paid. A point is four
    paid hours, and dollars are before tax. PF1 on dollars or on the bank shows the arithmetic. PF8 shows more.

    PF10 accepts the term's assignments. If their points, rate, dates, hours or room change later, you are asked again,
    and ** marks what is new. PF5 sends the coordinator a question, whose reply shows at the top of the list.`,
  picture: `
{name                                  } {id       }  {answer                 }
Points: {total}  Load: {load}  Bank: {bank }  worth {value    }  to bank {due }
...
Year/Term: {term}`,
  keys: {
    term: {
      ...termField,
      initial: async (context: Context) => (await termToAnswer(context))?.term ?? currentTerm(context),
    },
  },
  load: (context, { term }) => ownTerm(context, term),
  show: ({ employee, standing, totals, bank }) => ({
    name: employeeName(employee),
    id: formatEmployeeId(employee.employeeId),
    answer: standing ? showAnswer(standing) : '',
    total: asPoints(totals.term.total),
    load: asPoints(totals.load),
    bank: asPoints(bank.available, () => bank.why.available),
    value: asMoney(bank.value, () => bank.why.value),
    due: asPoints(bank.scheduled, () => bank.why.scheduled),
  }),
  rows: async (view, context): Promise<Line[]> => [
    ...questionLines(view),
    ...(view.standing?.lines ?? []).flatMap(assignmentLines),
    ...(await ownChecks(context)).map(checkLine),
    ...(await ownPastChecks(context, view.term)).map(checkLine),
  ],
  columns: [
    ['Assignments, then coming checks, then past ones', TEXT_WIDTH, (line) => line.text],
    ['Points', 6, (line) => line.points ?? asPoints(null)],
    ['Dollars', 10, (line) => line.dollars ?? asMoney(null)],
  ],
  empty: 'You have no assignment in this term, and no check to come',
  hint: ({ standing }) =>
    standing && standing.answer !== 'accepted' && !waitsForReply(standing)
      ? 'PF10 accepts these assignments. PF5 asks a question'
      : 'PF1 on an amount shows its arithmetic',
  actions: {
    PF5: { label: 'Ask', run: (visit, { subject }) => askOffice(visit, subject) },
    PF10: {
      label: 'Accpt',
      async run(visit, { subject: { term } }) {
        await visit.change((change) => acceptTerm(change, term));
        return `You have accepted your assignments of ${term}`;
      },
    },
  },
});
