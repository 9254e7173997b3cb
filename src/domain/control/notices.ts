import { counted } from '#values/text';
import { hasRole } from '../access/actor.ts';
import type { Context } from '../site/context.ts';
import type { Notice } from '../site/notice-list.ts';
import { lastRestore } from '../site/restores.ts';
import { alertFailure } from './alerts.ts';
import { rejectedFiles, unsentFiles } from './files.ts';

async function fileNotices(context: Context): Promise<string[]> {
  const unsent = await unsentFiles(context);
  const held = unsent.filter(({ state }) => state === 'held').length;
  const waiting = unsent.length - held;
  const rejected = (await rejectedFiles(context)).length;
  const restored = (await lastRestore(context))?.reviewed === false;
  return [
    restored ? 'A backup was restored. New files are held until you resume' : '',
    held > 0 ? `${counted(held, 'file')} may have left before: send or withhold` : '',
    waiting > 0 ? `${counted(waiting, 'file waits', 'files wait')} until outbox/ can be written` : '',
    rejected > 0 ? `${counted(rejected, 'file was', 'files were')} rejected` : '',
  ].filter(Boolean);
}

/** Those about the jobs themselves need their declarations, and are in `#jobs/job-notices`. */
export default async function notices(context: Context): Promise<Notice[]> {
  if (!hasRole(context.actor, ['operator'])) return [];
  const failure = await alertFailure(context);
  return [
    ...(await fileNotices(context)).map((text) => ({ urgency: 'wrong', code: 'PC.FL', text }) as const),
    ...(failure ? [{ urgency: 'wrong', code: 'PC.JS', text: failure } as const] : []),
  ];
}
