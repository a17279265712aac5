const MAX_LINE_LENGTH = 4096;

/** A file's name in a line of a sheet, and what stands around it. Quotes belong to neither. */
export interface SheetLine {
  before: string;
  name: string;
  after: string;
}

const CUE_LINE = /^(\s*FILE\s+)(?:"([^"]+)"(.*)|(\S.*?)(\s+\w+\s*))$/i;
const GDI_LINE = /^(\s*\d+\s+\d+\s+\d+\s+\d+\s+)(?:"([^"]+)"(.*)|(\S.*?)(\s+\d+\s*))$/;
const TOC_LINE = /^(\s*(?:DATA|AUDIO)?FILE\s+)"([^"]+)"(.*)$/;

function playlistLine(line: string): SheetLine | undefined {
  // RetroArch shows what follows a bar as the disc's label.
  const bar = line.includes('|') ? line.indexOf('|') : line.length;
  const name = line.slice(0, bar).trim();
  if (name === '' || name.startsWith('#')) return undefined;
  return { before: '', name: name.replace(/^"(.+)"$/, '$1'), after: line.slice(bar) };
}

/** Finds the file that a line names, in a cue, GDI or TOC sheet or an m3u playlist. */
export function sheetLine(line: string, extension: string): SheetLine | undefined {
  if (line.length > MAX_LINE_LENGTH) return undefined;
  if (extension === '.m3u' || extension === '.m3u8') return playlistLine(line);
  const found = (extension === '.gdi' ? GDI_LINE : extension === '.toc' ? TOC_LINE : CUE_LINE).exec(line);
  return found ? { before: found[1]!, name: found[2] ?? found[4]!, after: found[3] ?? found[5]! } : undefined;
}

/** Lists the files that a sheet or playlist names, in order, with `/` between folders. */
export function sheetFiles(text: string, extension: string): string[] {
  return text.split('\n').flatMap((line) => sheetLine(line, extension)?.name.replaceAll('\\', '/') ?? []);
}

/** Recognises a cue or GDI sheet, the two that a CHD can be made from. */
export const isSheet = (name: string): boolean => /\.(cue|gdi)$/i.test(name);
