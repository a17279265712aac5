import path from 'node:path';

import { UserError } from '../base/index.ts';
import type { Dat, Game, Rom } from '../dat/index.ts';
import { canonical, extensionOf, readText, splitExtension } from '../files/index.ts';
import {
  expand,
  type Expansion,
  legalPath,
  letterFolders,
  parseConsoleTokens,
  parseTemplate,
  type Subject,
  type Template,
} from '../output-path/index.ts';
import type { SortOptions } from './flags.ts';
import { writingVerb } from './options.ts';
import type { Decline, InferredGame, InputFile, Output, PlacedOutput } from './model.ts';

export type Layout = Pick<SortOptions, Extract<keyof SortOptions, `dir${Capitalize<string>}`>> & {
  template: Template;
  /** Absolute. Undefined when each file's own folder is the root. */
  root?: string;
  /** DATs made from folders have names that say little, so there the extension is asked first. */
  extensionFirst: boolean;
};

/** Reads the options that decide the output's folders, and refuses a template that cannot work. */
export function layoutFrom(options: SortOptions): Layout {
  const file = options.outputConsoleTokens;
  const template = parseTemplate(options.output, file ? parseConsoleTokens(readText(file), file) : undefined);
  if (options.verbs.includes('zip') && options.zipFormat === 'rvzstd' && template.tokens.includes('mister')) {
    throw new UserError('A MiSTer cannot read RVZSTD zips. Leave out --zip-format rvzstd for {mister}.');
  }
  const root = template.root === undefined ? undefined : canonical(template.root);
  return { ...options, template, root, extensionFirst: options.dat.length === 0 };
}

/** Gives the output folder, up to its first token, as a plan's `root` will be. */
export const destinationOf = (options: SortOptions): string | undefined =>
  writingVerb(options) ? layoutFrom(options).root : undefined;

export interface InputOrigins {
  /** How the user spelled each input root. */
  spellings: ReadonlyMap<string, string>;
  /** The DAT that a ROM came from, where DATs were combined. */
  origins?: Map<Rom, Dat>;
}

function consoleByExtension({ pieces, game }: Output, { template, extensionFirst }: Layout): Subject['console'] {
  for (const { name } of extensionFirst ? pieces : [...pieces, ...game.roms.slice(0, 100)]) {
    const found = /(^|\/)readme\.md$/i.test(name) ? undefined : template.consoles.byExtension(extensionOf(name));
    if (found) return found;
  }
}

/** Tells the console of an output, given the DAT that it came from. */
function consoleFinder(layout: Layout): (output: Output, origin: Dat) => Subject['console'] {
  const ofDats = new Map<Dat, Subject['console']>();
  return (output, origin) => {
    if (!ofDats.has(origin)) ofDats.set(origin, layout.template.consoles.byDatName(origin.name));
    const ofDat = ofDats.get(origin);
    if (!layout.extensionFirst) return ofDat ?? consoleByExtension(output, layout);
    // The files in a set or a folder can have any extension. Only the built-in consoles have IDs.
    const inferred = layout.template.consoles.byId?.(output.game.system ?? '');
    const isSure = inferred?.hasSets || (output.game as InferredGame).folder === 'oneGame';
    const byExtension = isSure ? undefined : consoleByExtension(output, layout);
    return byExtension ?? (inferred && inferred.name !== ofDat?.name ? inferred : ofDat);
  };
}

const fileOf = ({ pieces }: Output): InputFile | undefined => pieces.find(({ owned }) => owned)?.owned!.file;
const firstStep = (name: string): string => name.split('/', 1)[0]!;
const below = (folder: string, relative: string): string =>
  relative === ''
    ? folder
    : (folder.endsWith(path.sep) ? folder : folder + path.sep) +
      (path.sep === '/' ? relative : relative.replaceAll('/', path.sep));

/** Gives each of one DAT's outputs its path, or several where a token has several values. */
export function place(
  outputs: readonly Output[],
  layout: Layout,
  where: InputOrigins,
  decline: Decline,
): PlacedOutput[] {
  if (outputs.length === 0) return [];
  const { dat } = outputs[0]!;
  const { template } = layout;
  const datFolders = [
    layout.dirDatMirror && dat.folder,
    layout.dirDatName && dat.name,
    layout.dirDatDescription && dat.description,
  ]
    .flatMap((name) => (name ? legalPath(name) : []))
    .join('/');
  const names = outputs.map(({ name }) => legalPath(name));
  const isFile = new Set(layout.dirLetter ? names : []);
  const letters =
    layout.dirLetter &&
    letterFolders(
      outputs.map((output, at) => firstStep(output.follows ? legalPath(output.follows.name) : names[at]!)),
      { count: layout.dirLetterCount, limit: layout.dirLetterLimit || undefined, group: layout.dirLetterGroup },
      (name) => (isFile.has(name) ? splitExtension(name)[0] : name),
    );

  const needsConsole = template.tokens.some((token) => template.consoles.tokens.includes(token));
  const consoleOf = consoleFinder(layout);
  // Most templates give a whole DAT the same folder.
  const isPerConsole = template.tokens.every(
    (token) => token.startsWith('dat') || template.consoles.tokens.includes(token),
  );
  const byConsole = new Map<Subject['console'], Expansion>();
  // An empty ROM comes from no file, so it goes where its game's other files do.
  const firstFiles = new Map<Game, InputFile>();
  if (!isPerConsole || layout.dirMirror) {
    for (const output of outputs)
      if (fileOf(output) && !firstFiles.has(output.game)) firstFiles.set(output.game, fileOf(output)!);
  }

  const placed: PlacedOutput[] = [];
  // A DAT's many files share a few folders, and so can share the text of them.
  let lastHome = '';
  outputs.forEach((output, at) => {
    const { game } = output;
    const name = names[at]!;
    const lead = output.follows ?? output;
    const file = fileOf(lead) ?? firstFiles.get(game);
    const console = needsConsole ? consoleOf(lead, where.origins?.get(lead.pieces[0]!.rom) ?? dat) : undefined;
    let expansion = isPerConsole ? byConsole.get(console) : undefined;
    if (!expansion) {
      const inputDirname = file ? path.join(where.spellings.get(file.root) ?? file.root, file.folder) : '.';
      expansion = expand(template, {
        dat,
        game,
        console,
        inputDirname,
        outputBasename: path.posix.basename(lead.name),
      });
      if (isPerConsole) byConsole.set(console, expansion);
    }
    if ('missing' in expansion) {
      const ownedRoms = output.pieces.map(({ owned }) => owned);
      decline(ownedRoms, { kind: 'noFolder', game: game.name, reason: expansion.missing });
      return;
    }
    const root = layout.root ?? (file && path.dirname(file.path));
    // A game of only empty files came from no folder.
    if (root === undefined) return;
    const mirrored = layout.dirMirror && file?.folder ? legalPath(file.folder) : '';
    const renamed = name === output.name ? undefined : `"${output.name}" is not a name that every file system accepts`;
    for (const folder of expansion.folders) {
      const home = below(below(below(root, folder), mirrored), datFolders);
      if (home !== lastHome) lastHome = home;
      const inside = letters ? `${letters.get(firstStep(legalPath(lead.name)))}/${name}` : name;
      const { content, pieces, packed, remark } = output;
      // Spelled out, because a spread makes objects several times the size, and there is one for every file.
      placed.push({
        dat,
        game,
        content,
        pieces,
        packed,
        remark,
        name,
        renamed,
        home: lastHome,
        path: below(lastHome, inside),
      });
    }
  });
  return placed;
}
