/** The import kinds that payroll reads. */
export const FEEDS = [
  'centers',
  'pay-rates',
  'corps-students',
  'daily-status',
  'advances',
  'allotments',
  'separations',
  'bonuses',
  'uncollected-pay',
  'opening-balances',
];
