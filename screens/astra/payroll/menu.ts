import { menu } from '#forms/kit';

export default menu({
  code: 'AO.PR',
  title: 'Payroll Activity (Restricted Transaction)',
  heading: 'PAYROLL ACTIVITY MENU',
  order: 'RL PF CG',
  help: `The payroll office's work: releasing authorized rosters, the payroll files that they went into, and what
    each qual was charged. Type a code and press ENTER.`,
});
