import { yearOf } from '#values/day';
import { counted } from '#values/text';
import { hasRole } from '../../access/actor.ts';
import type { Notice, NoticeSource } from '../../site/notice-list.ts';
import { ADMINS } from '../roles.ts';
import { countChanged } from './changes.ts';
import { originalFiles } from './filing.ts';
import { awaitsFiling, madeFiles } from './filed-years.ts';

const w2Notices: NoticeSource = async (context) => {
  const { db, actor, now } = context;
  if (!hasRole(actor, ADMINS)) return [];
  const files = await madeFiles(db);
  const waiting = files.filter(awaitsFiling);
  const filedYears = new Set(files.flatMap(({ taxYear, filedDay }) => (filedDay ? taxYear : [])));
  const lastYear = yearOf(now.day) - 1;
  const [latest] = filedYears.has(lastYear) ? [] : await originalFiles(context, lastYear);
  const code = 'SA.UT.WC';
  const notices = [...(latest ? [latest] : []), ...waiting].map(({ name }): Notice => ({
    urgency: 'waiting',
    code,
    text: `${name} is not marked filed`,
  }));
  for (const year of filedYears) {
    const count = waiting.some(({ taxYear }) => taxYear === year) ? 0 : await countChanged(db, year);
    if (count > 0)
      notices.push({ urgency: 'wrong', code, text: `${counted(count, 'W-2')} of ${year} to correct` });
  }
  return notices;
};

export default w2Notices;
