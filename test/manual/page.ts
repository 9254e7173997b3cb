import { format } from 'prettier';
import { expect } from 'vitest';

export const code = (text) => `\`${text}\``;
export const listed = (names) => names.map(code).join(', ');

/** Escapes what Markdown would read in a cell: a bar anywhere, and a star or an angle bracket outside code. */
const cell = (text) =>
  String(text ?? '')
    .replace(/`[^`]*`|[*<]/g, (found) => (found.length > 1 ? found : `\\${found}`))
    .replaceAll('|', '\\|');

export function table([header, ...body]) {
  return [header, header.map(() => '---'), ...body]
    .map((row) => `| ${row.map(cell).join(' | ')} |`)
    .join('\n');
}

export async function matchesPage(name, paragraphs) {
  const page = ['<!-- Written from the declarations by: npm run manual -->', ...paragraphs].join('\n\n');
  await expect(await format(page, { parser: 'markdown' })).toMatchFileSnapshot(
    `../../docs/reference/${name}.md`,
  );
}
