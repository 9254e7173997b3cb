import { assignmentNotices } from '#domain/astra/reporting/assignment-notices';
import { noticeLetters } from './letter.ts';

export default noticeLetters(['AO.RP.NA', 'AO.DA.NA'], 'Notice of Assignment', assignmentNotices);
