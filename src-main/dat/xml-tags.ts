import { type DatParser, MAX_TOKEN_LENGTH } from './fields.ts';

export type Attributes = Record<string, string>;

/** What the reader of tags reports. It checks no nesting: that is for whoever knows what the tags mean. */
export interface TagSink {
  open(name: string, attributes: Attributes, isEmpty: boolean): void;
  close(name: string): void;
  /** The text between two tags. `decodeXml` makes it plain, unless it comes from a CDATA section. */
  text(text: string, isPlain: boolean): void;
  /** What stands between `<?` and `?>`. */
  instruction(text: string): void;
  /** A tag is not well formed, and is about to be reported as it was most likely meant. */
  flaw(cause: string): void;
}

export interface TagReader extends DatParser {
  /** The line of the tag that is being reported. */
  line(): number;
}

const MAX_TAG_LENGTH = 4 * MAX_TOKEN_LENGTH;
const NAME = /[A-Za-z_][\w:.-]*/y;
const ATTRIBUTE = /\s*([\w:.-]+)\s*=\s*(?:"([^"<]*)"|'([^'<]*)')/y;
const TAG_END = /\s*\/?>/y;
/** A DOCTYPE as far as its inner part, or one declaration of that part. */
const DECLARATION = /<![^"'>[]*(?:(?:"[^"]*"|'[^']*')[^"'>[]*)*[>[]/y;
/** Where the next tag surely starts, whatever a flawed one has in its values. */
const NEXT_TAG = /\n[ \t]*<|<\/?(?:datafile|header|dir|game|machine|software\w*|description|rom|disk|release)[\s/>]/g;
/** How an attribute starts in a flawed tag. Those that matter may lack their quote or their equals sign. */
const LOOSE_ATTRIBUTE = /(?<=^|[\s"'”])(?:(name|size|crc|md5|sha1|sha256)(?:\s*=|(?="))|([\w:-]+)\s*=\s*(?=["'“]))/;
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
/** An `&` or a control character. */
const MAY_BE_ENCODED = /[^ -%'-\uffff]/;
// eslint-disable-next-line no-control-regex -- XML forbids them, and some DATs have them
const ENCODED = /&(amp|lt|gt|quot|apos);|&#(\d{1,7}|x[\da-fA-F]{1,6});|[\x00-\x1f]/g;

/**
 * Decodes the five standard entities and character references, and leaves any other `&` as it is. A tab or line end
 * becomes a space, and other control characters go.
 */
export function decodeXml(text: string): string {
  if (!MAY_BE_ENCODED.test(text)) return text;
  return text.replace(ENCODED, (spelled, entity?: string, number?: string) => {
    if (entity) return ENTITIES[entity]!;
    if (!number) return spelled === '\t' || spelled === '\n' ? ' ' : '';
    const code = Number(`0${number}`);
    return code > 0 && code <= 0x10ffff ? String.fromCodePoint(code) : '';
  });
}

/** Reads attributes whose quotes cannot be trusted: each value runs up to the next attribute's name. */
export function looseAttributes(text: string): Attributes {
  const attributes: Attributes = {};
  const pieces = text.split(LOOSE_ATTRIBUTE);
  for (let at = 1; at < pieces.length; at += 3) {
    const value = pieces[at + 2]!.trim();
    const bare = value.startsWith("'") ? value.replace(/^'|'$/g, '') : value.replace(/^["“]|["”]$/g, '');
    attributes[pieces[at] ?? pieces[at + 1]!] ??= decodeXml(bare);
  }
  return attributes;
}

/**
 * Splits XML into tags and text. XML libraries stop at the first flaw, as the standard tells them to; this goes on at
 * the next tag. It never expands a DOCTYPE's entities, and fetches nothing.
 */
export function tagReader(sink: TagSink): TagReader {
  let text = '';
  let position = 0;
  let line = 1;
  let countedTo = 0;

  function currentLine(): number {
    for (let at = text.indexOf('\n', countedTo); at >= 0 && at < position; at = text.indexOf('\n', at + 1)) line++;
    countedTo = position;
    return line;
  }

  // Each of the readers below gives the position after what it has read, or -1 if that is not all there yet.

  function readFlawedTag(name: string, from: number, isLast: boolean): number {
    NEXT_TAG.lastIndex = from;
    const next = NEXT_TAG.exec(text)?.index ?? (isLast ? text.length : -1);
    if (next < 0) return -1;
    const bracket = text.lastIndexOf('>', next - 1);
    if (bracket < from && next === text.length) return -1;
    const inside = text.slice(from, bracket < from ? next : bracket).trimEnd();
    sink.flaw(`a quote or bracket of <${name.slice(0, 40)}> is missing or out of place`);
    sink.open(name, looseAttributes(inside.replace(/\/?>*$/, '')), /\/>*$/.test(inside));
    return bracket < from ? next : bracket + 1;
  }

  function readOpeningTag(name: string, from: number, isLast: boolean): number {
    const attributes: Attributes = {};
    let at = (ATTRIBUTE.lastIndex = from);
    for (let found: RegExpExecArray | null; (found = ATTRIBUTE.exec(text)); at = ATTRIBUTE.lastIndex)
      attributes[found[1]!] ??= decodeXml(found[2] ?? found[3]!);
    TAG_END.lastIndex = at;
    if (!TAG_END.test(text)) return readFlawedTag(name, from, isLast);
    const end = TAG_END.lastIndex;
    sink.open(name, attributes, text[end - 2] === '/');
    return end;
  }

  function readUpTo(terminator: string, from: number, report?: (inside: string) => void): number {
    const end = text.indexOf(terminator, from);
    if (end < 0) return -1;
    report?.(text.slice(from, end));
    return end + terminator.length;
  }

  function readMarkup(at: number, isLast: boolean): number {
    // Enough to tell a comment from a CDATA section or a declaration.
    if (!isLast && text.length - at < '<![CDATA['.length) return -1;
    const kind = text[at + 1];
    if (kind === '?') return readUpTo('>', at + 2, (inside) => sink.instruction(inside.replace(/\?$/, '')));
    if (kind === '!') {
      if (text.startsWith('<!--', at)) return readUpTo('-->', at + 4);
      if (text.startsWith('<![CDATA[', at)) return readUpTo(']]>', at + 9, (inside) => sink.text(inside, true));
      DECLARATION.lastIndex = at;
      if (/[A-Z]/i.test(text[at + 2] ?? '')) return DECLARATION.test(text) ? DECLARATION.lastIndex : -1;
    }
    const from = (NAME.lastIndex = at + (kind === '/' ? 2 : 1));
    if (!NAME.test(text)) {
      sink.text('<', true);
      return at + 1;
    }
    const end = NAME.lastIndex;
    if (end === text.length) return -1;
    if (kind !== '/') return readOpeningTag(text.slice(from, end), end, isLast);
    sink.close(text.slice(from, end));
    return text[end] === '>' ? end + 1 : end;
  }

  function read(chunk: string, isLast: boolean): void {
    currentLine();
    text = text.slice(position) + chunk;
    position = countedTo = 0;
    for (let at = text.indexOf('<'); at >= 0; at = text.indexOf('<', position)) {
      if (at > position) sink.text(text.slice(position, at), false);
      position = at;
      const end = readMarkup(at, isLast);
      if (end < 0) break;
      position = end;
    }
    if (text.length - position > MAX_TAG_LENGTH) throw new Error('refused: a tag, comment or text of over 4 MB');
  }

  return {
    line: currentLine,
    write: (chunk) => read(chunk, false),
    end(): void {
      read('', true);
      if (text.startsWith('<!--', position)) throw new Error('the comment that starts here never ends');
      position = text.length;
    },
  };
}
