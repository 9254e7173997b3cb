import type { FileGlimpse } from '#domain/control/inbox/reader';
import { isBai2 } from '#formats/bank/bai2-records';
import { isOfx } from '#formats/bank/ofx';

/** For offering a file to a clerk. Only reading it tells for sure. */
export const looksLikeBankFile = ({ name, head }: FileGlimpse): boolean =>
  isOfx(head) || isBai2(head) || /bank|che(?:ck|que)/i.test(name) || /\b(?:check|cheque|serial)/i.test(head);
