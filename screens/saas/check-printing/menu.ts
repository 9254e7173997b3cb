import { menu } from '#forms/kit';

export default menu({
  code: 'SA.CP',
  title: 'Check Printing',
  order: 'DB MC',
  help: `DB prints the checks of a finalized payroll, and approved manual checks. MC requests and approves manual
    checks. Reissued checks are printed on SA.RI.`,
});
