import { Entries } from './entries.ts';
import { type DatParser, type DatSink, MAX_NESTING, NotADat, setGameField } from './fields.ts';
import type { Game, Rom } from './model.ts';
import { OTHER_FORM } from './write.ts';
import { type Attributes, decodeXml, looseAttributes, tagReader } from './xml-tags.ts';

const ROOTS = ['datafile', 'mame', 'softwarelist', 'softwarelists'];
const GAMES = new Set(['game', 'machine', 'software']);
const GAME_TEXT = new Set(['description', 'manufacturer', 'category', 'genre']);
const HEADER_TEXT = new Set(['name', 'description', 'version']);
/** These hold nothing, so it does no harm if they are never closed. */
const EMPTY_ELEMENTS = new Set(['rom', 'disk', 'release', 'device_ref']);
/** Within a text, these show that its end tag is missing. Any other tag is part of it, as in `<unknown>`. */
const ENDS_TEXT = new Set([...GAMES, ...GAME_TEXT, ...HEADER_TEXT, ...EMPTY_ELEMENTS, 'year', 'author', 'part']);

export interface XmlSink extends DatSink {
  /** A file of several software lists holds a DAT for each. */
  nextDat(): void;
}

/** Makes a parser of Logiqx XML with RomVault's `dir` and loose ROMs, MAME's ListXML, and its software lists. */
export function xmlParser(sink: XmlSink): DatParser {
  const tags = tagReader({ open: onOpen, close: onClose, text: onText, instruction: onInstruction, flaw: onFlaw });
  const entries = new Entries(sink, tags.line);
  const open: string[] = [];
  let gameDepth = 0;
  /** The text of the innermost open element, if it is one that is wanted. */
  let text: string | undefined;
  let hasRoot = false;
  let hasList = false;
  /** The last ROM, and how much of its file a software list has loaded since it last started over. */
  let lastRom: Rom | undefined;
  let loadedSize = 0;
  // No-Intro links clones by number.
  const byId = new Map<string, Game>();
  const clones: [Game, parentId: string][] = [];

  function beginDat(): void {
    entries.flush();
    if (hasList) sink.nextDat();
    hasList = true;
  }

  function openRoot(name: string, attributes: Attributes): void {
    hasRoot = true;
    if (name === 'datafile' || name === 'mame') beginDat();
    // ListXML has no name. igir calls it by its build, and so do the folders of those who come from it.
    if (name === 'mame') sink.header('name', attributes.build || 'MAME');
  }

  function openGame(attributes: Attributes): void {
    const game = entries.begin();
    gameDepth = open.length;
    lastRom = undefined;
    for (const field in attributes) setGameField(game, field, attributes[field]!);
    if (attributes.id) byId.set(attributes.id, game);
    if (attributes.cloneofid) clones.push([game, attributes.cloneofid]);
  }

  /**
   * Adds a ROM to the open game. A software list may load one file in pieces. `continue` and `ignore` go on in the
   * last file, `reload` starts it over, and `fill` has no file. The file is as long as its longest run of pieces.
   */
  function addRom(attributes: Attributes, disk: boolean): void {
    const { loadflag } = attributes;
    if (loadflag === 'fill') return;
    const goesOn = loadflag === 'continue' || loadflag === 'ignore';
    if (goesOn || loadflag === 'reload' || loadflag === 'reload_plain') {
      loadedSize = (goesOn ? loadedSize : 0) + Number(attributes.size ?? 0);
      // If a piece's size is no number, the file's is unknown, and its checksum alone must tell.
      if (lastRom?.size) lastRom.size = Math.max(lastRom.size, loadedSize) || undefined;
    } else {
      lastRom = entries.addRom(attributes, disk);
      loadedSize = lastRom?.size ?? 0;
    }
  }

  function openInGame(game: Game, name: string, attributes: Attributes): void {
    if (name === 'release') {
      setGameField(game, 'region', attributes.region ?? '');
      setGameField(game, 'language', attributes.language ?? '');
    } else if (name === 'device_ref') setGameField(game, name, attributes.name ?? '');
    else if (open.length === gameDepth + 1 && GAME_TEXT.has(name)) text = '';
    else if (attributes.crc && attributes.size) entries.lose(`<${name.slice(0, 40)}> should be <rom>`);
  }

  function openOutsideGames(name: string, attributes: Attributes): void {
    if (GAMES.has(name)) openGame(attributes);
    else if (open.at(-2) === 'header' && HEADER_TEXT.has(name)) text = '';
    else if (name === 'dir') {
      entries.flush();
      entries.folders.push(attributes.name ?? '');
    } else if (name === 'softwarelist') {
      beginDat();
      sink.header('name', attributes.name ?? '');
      sink.header('description', attributes.description ?? '');
    }
  }

  function onOpen(name: string, attributes: Attributes, isEmpty: boolean): void {
    if (text !== undefined) {
      if (!ENDS_TEXT.has(name)) return onText(`<${name}>`, true);
      closeUnended(open.length);
    }
    if (open.length === 0 && ROOTS.includes(name)) openRoot(name, attributes);
    if (!hasRoot) throw new NotADat(`it is XML about <${name.slice(0, 40)}>, not a list of games`);
    if (entries.game && (GAMES.has(name) || name === 'dir')) closeUnended(gameDepth);
    if (open.push(name) > MAX_NESTING) throw new Error(`refused: nested more than ${MAX_NESTING} deep`);
    if (name === 'rom' || name === 'disk') addRom(attributes, name === 'disk');
    else if (entries.game) openInGame(entries.game, name, attributes);
    else openOutsideGames(name, attributes);
    if (isEmpty || EMPTY_ELEMENTS.has(name)) closeInnermost();
  }

  function closeInnermost(): void {
    const name = open.pop()!;
    if (text !== undefined) {
      if (entries.game) setGameField(entries.game, name, text.trim());
      else sink.header(name, text.trim());
      text = undefined;
    } else if (entries.game) {
      if (open.length < gameDepth) entries.endUnsurely();
    } else if (name === 'dir') {
      entries.flush();
      entries.folders.pop();
    }
  }

  /** Closes the element at `depth` and those inside it, whose end tags are missing. */
  function closeUnended(depth: number): void {
    entries.warn(`the <${open[depth - 1]!.slice(0, 40)}> before this is not closed`);
    while (open.length >= depth) closeInnermost();
  }

  function onClose(name: string): void {
    const depth = open.lastIndexOf(name) + 1;
    if (depth === 0) {
      if (GAMES.has(name) && !entries.game) entries.endAgain(`</${name}> closes nothing`);
      return;
    }
    if (depth < open.length) closeUnended(depth + 1);
    closeInnermost();
    if (GAMES.has(name)) entries.flush();
  }

  function onText(more: string, isPlain: boolean): void {
    if (text !== undefined) text += isPlain ? more : decodeXml(more);
    else if (more.length > 12 && /\b[a-z]\w*="/.test(more)) entries.lose('a tag lacks its "<" or its name');
  }

  function onInstruction(instruction: string): void {
    if (instruction.startsWith(OTHER_FORM) && lastRom) entries.addForm(lastRom, looseAttributes(instruction));
  }

  function onFlaw(cause: string): void {
    entries.warn(cause);
  }

  const located = (step: () => void): void => {
    try {
      step();
    } catch (error) {
      if (error instanceof NotADat) throw error;
      throw new Error(`line ${tags.line()}: ${(error as Error).message}`, { cause: error });
    }
  };

  return {
    write: (chunk) => located(() => tags.write(chunk)),
    end: () =>
      located(() => {
        tags.end();
        if (open.length > 0) throw new Error(`the file ends inside <${open.at(-1)}>, so it was cut short`);
        if (!hasRoot) throw new Error('the file ends before its list of games, so it was cut short');
        entries.flush();
        for (const [clone, parentId] of clones) {
          // Where the parent is not in this DAT, its first clone stands in for it.
          const parent = byId.get(parentId) ?? clone;
          byId.set(parentId, parent);
          if (parent !== clone) clone.cloneOf ??= parent.name;
        }
      }),
  };
}
