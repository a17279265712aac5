import type { Problem } from '../base/index.ts';
import { type Chunks, splitExtension, TextReader } from '../files/index.ts';
import { clrmameproParser, GAME_BLOCKS, HEADER_BLOCKS } from './clrmamepro.ts';
import { type DatParser, NotADat, own } from './fields.ts';
import { Flaws } from './flaws.ts';
import { mergeForms } from './forms.ts';
import type { Dat } from './model.ts';
import { SMDB_LINE, smdbParser } from './smdb.ts';
import { xmlParser, type XmlSink } from './xml.ts';

export interface ParseOptions {
  /** Keep MD5 and SHA even where CRC and size are enough to match. */
  keepHashes?: boolean;
  /** Asked once the header is known. A DAT that is not wanted is read but not kept. */
  wanted?(dat: Dat): boolean;
  /** Called with the warnings about single entries, once the whole file has been read. */
  onFlaw?(warning: Problem): void;
  /** Called between slices of the file; may throw to stop. */
  onBytes?(count: number): Promise<void> | void;
}

const MAX_DAT_BYTES = 2 ** 30;
const SNIFFED = 1 << 16;
/** Small enough that the text of a slice dies young. */
const SLICE = 1 << 15;

function parserFor(start: string, sink: XmlSink): DatParser {
  const text = start.replace(/^(?:\s|(?:#|;|\/\/).*\n)*/, '');
  if (text.startsWith('<')) return xmlParser(sink);
  const block = /^(\w+)\s*\(/.exec(text)?.[1]?.toLowerCase() ?? '';
  if (HEADER_BLOCKS.has(block) || GAME_BLOCKS.has(block) || block === 'dir') return clrmameproParser(sink);
  if (SMDB_LINE.test(text)) return smdbParser(sink);
  throw new NotADat(text === '' ? 'it is empty' : 'it is not Logiqx or MAME XML, clrmamepro or SMDB');
}

/** Merges a DAT's forms and reports its flaws. Throws if they have cost it every entry. */
function finishDat(dat: Dat, flaws: Flaws | undefined, { onFlaw }: ParseOptions): void {
  const lost = flaws?.firstLost;
  if (lost && dat.games.length === 0) throw new Error(`line ${lost.line}: ${lost.cause}`);
  if (lost) dat.hasFlaws = true;
  for (const reason of flaws?.warnings() ?? []) onFlaw?.({ path: dat.source, reason });
  dat.games = mergeForms(dat.games);
}

/** Parses a stream into the DATs that it holds: nearly always one. `source` ends with the file's name. */
export async function parseDats(chunks: Chunks, source: string, options: ParseOptions = {}): Promise<Dat[]> {
  const dats: Dat[] = [];
  const flaws = new Map<Dat, Flaws>();
  let wanted: boolean | undefined;
  const decide = (): boolean => {
    const dat = dats.at(-1)!;
    dat.name ||= dat.description || splitExtension(source.split(/[\\/|]/).at(-1)!)[0];
    dat.description ||= dat.name;
    return (wanted ??= options.wanted?.(dat) ?? true);
  };
  const sink: XmlSink = {
    keepHashes: options.keepHashes ?? false,
    header(field, value) {
      if (field === 'name' || field === 'description' || field === 'version') dats.at(-1)![field] = own(value);
    },
    game(game) {
      if (wanted ?? decide()) dats.at(-1)!.games.push(game);
    },
    flaw(flaw) {
      const dat = dats.at(-1)!;
      if (!flaws.has(dat)) flaws.set(dat, new Flaws());
      flaws.get(dat)!.add(flaw);
    },
    nextDat() {
      if (dats.length > 0 && !decide()) dats.pop();
      dats.push({ name: '', description: '', source, games: [] });
      wanted = undefined;
    },
  };
  sink.nextDat();

  const reader = new TextReader();
  let parser: DatParser | undefined;
  let start = '';
  let size = 0;
  const take = (text: string, last: boolean): void => {
    if (parser) return parser.write(text);
    start += text;
    if (start.length >= SNIFFED || last) (parser = parserFor(start, sink)).write(start);
  };
  for await (const chunk of chunks) {
    if ((size += chunk.length) > MAX_DAT_BYTES) throw new Error('refused: it is over 1 GB, the limit for a DAT');
    for (let at = 0; at < chunk.length; at += SLICE) take(reader.read(chunk.subarray(at, at + SLICE)), false);
    await options.onBytes?.(chunk.length);
  }
  take(reader.end(), true);
  parser!.end();
  if (!decide()) dats.pop();
  for (const dat of dats) finishDat(dat, flaws.get(dat), options);
  return dats;
}
