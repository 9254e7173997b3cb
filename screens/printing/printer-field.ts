import { PRINTER_NAME_WIDTH } from '#domain/spool/printer-command';
import { printers } from '#domain/spool/printers';
import { defaultPrinter } from '#domain/spool/settings';
import { field } from '#forms/kit';
import { upperText } from '#values/value-type';

export const printerField = field('Printer', upperText(PRINTER_NAME_WIDTH), {
  skips: false,
  initial: (context) => context.setting(defaultPrinter) ?? '',
  search: {
    title: 'Printers',
    find: (context) => Promise.resolve(printers(context).map(({ name }) => ({ value: name, label: '' }))),
  },
});
