import { menu } from '#forms/kit';
import { jobNotices } from '#jobs/job-notices';

export default menu({
  code: 'PC',
  application: 'Production Control',
  title: 'Production Control',
  heading: 'PRODUCTION CONTROL MAIN MENU',
  order: 'JS JH FL DB HO',
  notices: jobNotices,
  help: `Production Control runs the nightly work and shows what came of it. Type a code and press ENTER.

    A job that failed or is late, and a file that waits for you, are named under the entries. Jobs run by themselves
    only while "greenbar serve" does, or where cron calls "greenbar job run-due".`,
});
