import { counted } from '#values/text';
import { hasRole } from '../../access/actor.ts';
import type { Context } from '../../site/context.ts';
import type { Notice, NoticeSource } from '../../site/notice-list.ts';
import { COORDINATORS, FACULTY } from '../roles.ts';
import { termToAnswer } from './own-page.ts';
import { waitingQuestions } from './replies.ts';

async function forTeacher(context: Context): Promise<Notice[]> {
  const waiting = await termToAnswer(context);
  if (!waiting) return [];
  const news =
    waiting.standing.answer === 'changed' ? 'have changed since you accepted' : 'wait for your answer';
  return [{ urgency: 'waiting', code: 'AO.ME', text: `Your assignments of ${waiting.term} ${news}` }];
}

async function forCoordinator(context: Context): Promise<Notice[]> {
  const questions = await waitingQuestions(context);
  if (questions.length === 0) return [];
  const terms = [...new Set(questions.map(({ term }) => term))].join(' ');
  return [
    {
      urgency: 'waiting',
      code: 'AO.DA.AK',
      text: `${counted(questions.length, 'teacher has', 'teachers have')} a question about ${terms}`,
    },
  ];
}

const notices: NoticeSource = async (context) => [
  ...(hasRole(context.actor, FACULTY) ? await forTeacher(context) : []),
  ...(hasRole(context.actor, COORDINATORS) ? await forCoordinator(context) : []),
];

export default notices;
