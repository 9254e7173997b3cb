import { SaxesParser } from 'saxes';
import { refuse } from '#values/refusal';
import { cleanText } from '#values/text';
import { RecordError } from '../fixed-width.ts';
import { type Bytes, decodeBytes, textPieces } from '../record-lines.ts';

export interface XmlElement {
  /** Without its prefix. */
  readonly name: string;
  readonly line: number;
  readonly column: number;
  readonly attributes: Readonly<Record<string, string>>;
  readonly children: XmlElement[];
  text: string;
}

const DEEPEST = 32;
/** Characters that may pass without an element being handed over and let go. */
const MOST_HELD = 5_000_000;

export const childrenNamed = (parent: XmlElement | undefined, name: string): XmlElement[] =>
  parent?.children.filter((child) => child.name === name) ?? [];

export const childNamed = (parent: XmlElement | undefined, name: string): XmlElement | undefined =>
  parent?.children.find((child) => child.name === name);

/** Blank where there is no such child. */
export const textIn = (parent: XmlElement | undefined, name: string): string =>
  cleanText(decodeBytes(childNamed(parent, name)?.text ?? ''));

/**
 * Reads the XML documents in a file as a stream, passing over the envelope and title lines around them. Each root,
 * and each element named `detached`, goes to `take` when it closes and is not kept. No entity is ever declared or fetched.
 */
export async function readElements(
  bytes: Bytes,
  detached: string,
  take: (element: XmlElement) => void,
): Promise<void> {
  // As a fragment, there may be several roots.
  const parser = new SaxesParser({ xmlns: false, fragment: true });
  const open: XmlElement[] = [];
  let lastTaken = 0;
  const fail = (cause: string): never => {
    throw new RecordError(cause, parser.line, parser.column);
  };
  const addText = (text: string): void => {
    const current = open.at(-1);
    if (current) current.text += text;
  };

  parser.on('error', ({ message }) => {
    // Outside a root stand the envelope and each document's declaration, which XML allows only at the very start.
    if (open.length > 0) fail(`This is not well-formed XML: ${message.replace(/^\d+:\d+: |\.$/g, '')}`);
  });
  parser.on('doctype', () => fail('A DOCTYPE is not allowed'));
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('opentag', ({ name, attributes }) => {
    if (open.length >= DEEPEST) fail(`Elements are nested more than ${DEEPEST} deep`);
    const { line, column } = parser;
    open.push({ name: name.slice(name.indexOf(':') + 1), line, column, attributes, children: [], text: '' });
  });
  parser.on('closetag', () => {
    const closed = open.pop();
    const parent = open.at(-1);
    if (parent && closed && closed.name !== detached) parent.children.push(closed);
    else if (closed) {
      lastTaken = parser.position;
      take(closed);
    }
  });

  for await (const { text } of textPieces(bytes)) {
    parser.write(text.replaceAll('\x1a', ''));
    if (parser.position - lastTaken > MOST_HELD) fail('An element is longer than 5 MB');
  }
  if (open[0]) refuse(`Line ${parser.line}: the file ends inside ${open[0].name}, so it was cut short`);
  parser.close();
}
