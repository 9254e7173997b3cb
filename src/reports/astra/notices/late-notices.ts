import { lateNotices } from '#domain/astra/reporting/assignment-notices';
import { noticeLetters } from './letter.ts';

export default noticeLetters(['AO.RP.LN', 'AO.DA.LN'], 'Late Notice of Assignment', lateNotices);
