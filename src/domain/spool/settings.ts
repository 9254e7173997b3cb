import { upperText, wholeNumber } from '#values/value-type';
import { optionalSetting, setting } from '../site/setting.ts';
import { namedPrintersType, PRINTER_NAME_WIDTH, printerCommandType } from './printer-command.ts';

export const printerCommand = setting(
  'printer.command',
  printerCommandType,
  'lp -t {title} {lp-options} {file}',
  'Command of the printer named SYSTEM',
);
export const namedPrinters = optionalSetting<string>(
  'printer.named',
  namedPrintersType,
  'More printers: NAME=command; NAME=lu:LU@ADDRESS',
);
export const defaultPrinter = optionalSetting<string>(
  'printer.default',
  upperText(PRINTER_NAME_WIDTH),
  'Printer that reports from screens go to unasked',
);
export const printerTimeout = setting(
  'printer.timeout-seconds',
  wholeNumber(1, 3600),
  '30',
  'Time that a printer or its command has to answer',
);
export const retentionDays = setting(
  'spool.retention-days',
  wholeNumber(1, 36_500),
  '90',
  'Days until a spool file that is not held is purged',
);
export const backgroundMegabytes = setting(
  'spool.background-megabytes',
  wholeNumber(0, 1_000_000),
  '8',
  "Database size from which a macro's reports run in a process of their own",
);
