import { menu } from '#forms/kit';

export default menu({
  code: 'SA.UT',
  title: 'Utilities',
  order: 'PR EF GL TX W2 EE DC RT RF AC CN QT WC SU',
  help: 'These screens run the payroll, make its files, and correct it. Type a code and press ENTER.',
});
