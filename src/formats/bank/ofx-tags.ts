const ENTITIES: Readonly<Record<string, string>> = {
  amp: '&',
  lt: '<',
  gt: '>',
  quot: '"',
  apos: "'",
  nbsp: ' ',
};

interface Element {
  /** In capitals; `/OFX` for an end tag. */
  readonly name: string;
  readonly value: string;
  readonly line: number;
}

const unescaped = (text: string): string =>
  text.replace(/&(?:([a-z]{2,4})|#(\d{1,4}));/g, (whole, name?: string, code?: string) =>
    name ? (ENTITIES[name] ?? whole) : String.fromCodePoint(Number(code)),
  );

/** Version 1 leaves values unclosed and banks' version 2 is often not well formed, so both are read as a run of tags. */
export function* elementsOf(text: string): Generator<Element> {
  const markup = /<!--|<!\[CDATA\[|<(\/?)(?:\w{1,20}:)?([a-z][\w.]{0,40})(?:\s[^<>]{0,400})?\/?>/gi;
  let element = { name: '', value: '', line: 1 };
  let line = 1;
  for (let at = 0, found; (found = markup.exec(text)); at = markup.lastIndex) {
    const [opening, slash = '', name] = found;
    element.value += unescaped(text.slice(at, found.index));
    if (name === undefined) {
      const end = text.indexOf(opening === '<!--' ? '-->' : ']]>', markup.lastIndex);
      if (end < 0) break;
      if (opening !== '<!--') element.value += text.slice(markup.lastIndex, end);
      markup.lastIndex = end + 3;
    }
    for (let index = at; index < markup.lastIndex; index++) if (text[index] === '\n') line += 1;
    if (name === undefined) continue;
    yield element;
    element = { name: slash + name.toUpperCase(), value: '', line };
  }
  yield element;
}
