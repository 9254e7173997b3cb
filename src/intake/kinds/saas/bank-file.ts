import { isNamedFor } from '#domain/control/inbox/feeds';
import { importBankFile } from '../../bank/import-bank-file.ts';
import type { FileKind } from '../../file-kind.ts';

const NAME = 'bank-file';

export const fileKind: FileKind = {
  name: NAME,
  about: "The bank's own CSV, Excel, BAI2 or OFX file of paid checks",
  load: (site, actor, path, options) =>
    importBankFile(site, actor, path, { ...options, beforeCommit: undefined }),
  nightly: {
    kind: NAME,
    recognises: ({ name }) => isNamedFor(name, NAME),
    async take({ site, actor, path, remark, accept }) {
      await importBankFile(site, actor, path, { onWarning: remark, beforeCommit: accept });
    },
  },
};
