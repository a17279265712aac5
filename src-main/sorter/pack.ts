import { type Content, crcHex, extensionOf, formatOf, FORMATS, isAltered, splitExtension } from '../files/index.ts';
import { isCompanionKind, kindOf } from '../games/index.ts';
import { safeParts } from '../output-path/index.ts';
import { chdOf, discsOf } from './discs.ts';
import type { InputFiles } from './input-files.ts';
import {
  append,
  type Decline,
  ownedRomsOf,
  type InferredGame,
  type InputFile,
  type Match,
  type Output,
  type Piece,
} from './model.ts';
import { contentFor, type Packing } from './packing.ts';
import { piecesOf, wholeSource } from './pieces.ts';
import { remarkOn } from './remarks.ts';
import { isArcadeSet } from './arcade-sets.ts';
import { mustStayLoose, sidecarsFor, together, withSidecars } from './sidecars.ts';

/** Gives the folders in a game's name. An SMDB gives its ROMs the same ones. */
const folderInName = ({ name }: Match['game']): string => name.slice(0, name.lastIndexOf('/') + 1);

function inGameFolder({ game }: Match, name: string, { gameFolder }: Packing, isArchive = false): string {
  const hasWholePath = game.name.includes('/') && name.startsWith(folderInName(game));
  const several = game.roms.length > 1 && !isArchive && !hasWholePath;
  const folder = isArchive ? undefined : (game as InferredGame).folder;
  const isNeeded = 'discs' in game || folder === 'named' || folder === 'oneGame';
  const own = isNeeded || gameFolder === 'always' || (gameFolder === 'multiple' && (several || folder === 'mixed'));
  return own ? `${game.name}/${name}` : name;
}

function looseOutput(match: Match, piece: Piece, packing: Packing): Output {
  const { dat, game } = match;
  const name = piece.rom.disk ? `${game.name}/${piece.name}` : inGameFolder(match, piece.name, packing);
  return { dat, game, name, pieces: [piece], packed: false, content: contentFor(piece.source, packing) };
}

/** Why an archive cannot be taken as it is for these pieces, if it cannot. */
function whyUnfit(file: InputFile, pieces: Piece[], wanted: number, allowExcess: boolean): string | undefined {
  const { entries, format, hasMore } = file.facts.archive!;
  if (file.facts.damage) return 'Its archive is damaged';
  if (pieces.length < wanted) return "The game's files are spread over several places";
  if (pieces.some(({ source, owned }) => isAltered(source) || owned?.isRewritten))
    return 'It cannot be changed inside its archive';
  const { named } = FORMATS[format];
  const names = named && pieces.length > 1 ? new Set(entries.map(({ name }) => name)) : undefined;
  // An SMDB's folders belong outside the archive.
  const isInOneFolder = new Set(pieces.map(({ name }) => name.slice(0, name.lastIndexOf('/') + 1))).size === 1;
  const misnamed =
    named &&
    pieces.find(
      ({ name, owned }) =>
        owned?.entry !== name &&
        !(isInOneFolder && owned?.entry === name.split('/').at(-1)) &&
        !(!owned && names?.has(name)),
    );
  if (misnamed) return `Inside its archive it is not named ${misnamed.name}`;
  if (named && !allowExcess && (hasMore || entries.length > pieces.length)) return 'Its archive holds other files too';
}

/** The archives that hold part of a game, each with the pieces that it would give. */
function archivesOf(match: Match, packing: Packing): { file: InputFile; pieces: Piece[] }[] {
  const counts = new Map<InputFile, number>();
  for (const { file, entry } of ownedRomsOf(match))
    if (entry !== undefined) counts.set(file, (counts.get(file) ?? 0) + 1);
  const isPreferred = (file: InputFile): boolean => packing.preferFilenames.some((pattern) => pattern.test(file.path));
  const score = (file: InputFile): number =>
    (file.isInOutput ? -1e9 : 0) +
    (isPreferred(file) ? 1e6 : 0) +
    counts.get(file)! +
    (file.facts.archive!.format === 'zip' ? 0.5 : 0);
  // A BIOS chip is in thousands of zips; only the likeliest are worth a look.
  const likeliest = [...counts.keys()].sort((a, b) => score(b) - score(a)).slice(0, 16);
  return likeliest.map((file) => ({ file, pieces: piecesOf(match, packing, file).filter(({ rom }) => !rom.disk) }));
}

/** An archive as it is, under the game's name. */
function archiveOutput(match: Match, { file, pieces }: { file: InputFile; pieces: Piece[] }, packing: Packing): Output {
  const { dat, game } = match;
  const { extensions } = FORMATS[file.facts.archive!.format];
  const extension = extensions.find((known) => known === extensionOf(file.path)) ?? extensions[0];
  // "Game.sfc.gz" is how a frontend knows what is inside.
  const inner = extensionOf(splitExtension(file.path)[0]);
  const kept = pieces.length === 1 && inner === extensionOf(pieces[0]!.name) && !game.name.endsWith(inner) ? inner : '';
  const name = inGameFolder(match, game.name + kept + extension, packing, true);
  return { dat, game, name, pieces, packed: true, content: contentFor(wholeSource(file), packing) };
}

function zipOutput(match: Match, pieces: Piece[], packing: Packing): Output {
  const { dat, game } = match;
  const name = inGameFolder(match, `${game.name}.zip`, packing, true);
  const isReady = (file: InputFile): boolean => file.facts.archive?.structure === packing.zipFormat && !file.isInOutput;
  const ready =
    ownedRomsOf(match).some(({ file }) => isReady(file)) &&
    archivesOf(match, packing).find(
      ({ file, pieces: own }) =>
        isReady(file) && own.length === pieces.length && !whyUnfit(file, own, own.length, false),
    );
  if (ready) return { ...archiveOutput(match, ready, packing), name };
  const folder = folderInName(game);
  if (folder)
    pieces = pieces.map((piece) =>
      piece.name.startsWith(folder) ? { ...piece, name: piece.name.slice(folder.length) } : piece,
    );
  const members = pieces.map(({ name, source }) => ({ name, source }));
  return { dat, game, name, pieces, packed: true, content: { kind: 'zip', format: packing.zipFormat, members } };
}

function zipped(match: Match, packing: Packing): Output[] {
  const isLoose = ({ name, rom }: Piece): boolean => !!rom.disk || !!formatOf(name) || packing.staysUnzipped(name);
  const pieces = piecesOf(match, packing);
  // A game that is excluded from zipping is not extracted either: it goes in the archive that it came in.
  const file = pieces[0]?.owned?.file;
  const isInOne = pieces.every(
    ({ name, owned }) => owned?.file === file && owned?.entry !== undefined && packing.staysUnzipped(name),
  );
  if (file && isInOne && !whyUnfit(file, pieces, pieces.length, true)) {
    const excess = whyUnfit(file, pieces, pieces.length, packing.allowExcess);
    const remark = excess && `${excess}, and --zip-exclude copies it whole`;
    return [{ ...archiveOutput(match, { file, pieces }, packing), remark }];
  }
  const loose = pieces.filter(isLoose).map((piece) => looseOutput(match, piece, packing));
  const inside = pieces.filter((piece) => !isLoose(piece));
  return inside.length > 0 ? [zipOutput(match, inside, packing), ...loose] : loose;
}

/** Gives a game's outputs without `extract` or `zip`: loose files or one fitting archive, whichever is preferred. */
function asItIs(match: Match, packing: Packing, decline: Decline): Output[] {
  const looseParts = match.parts.map(({ rom, ownedRoms }) => ({
    rom,
    ownedRoms: ownedRoms.filter(({ entry }) => entry === undefined),
  }));
  const loose = piecesOf({ ...match, parts: looseParts }, packing);
  const disks = loose.filter(({ rom }) => rom.disk).map((piece) => looseOutput(match, piece, packing));
  const wanted = match.parts.filter(
    ({ rom, ownedRoms }) => !rom.disk && (ownedRoms.length > 0 || rom.size === 0),
  ).length;

  const unlinkable = packing.link && loose.some((piece) => isAltered(piece.source) || !piece.owned);
  const looseWillDo = loose.length - disks.length === wanted && !unlinkable;
  const asLoose = (): Output[] => loose.map((piece) => looseOutput(match, piece, packing));
  const isInOutput = loose.some(({ owned }) => owned?.file.isInOutput);
  // A compressed disc image is played as it is, so it counts as plain, and is the smaller.
  const isImage = (file: InputFile): boolean => !!file.facts.archive && !FORMATS[file.facts.archive.format].named;
  const wantsLoose = looseWillDo && packing.preferFiletype === 'plain' && !isInOutput;
  if (wantsLoose && !ownedRomsOf(match).some(({ file }) => isImage(file))) return asLoose();

  const archives = archivesOf(match, packing).map((one) => ({
    ...one,
    fault: whyUnfit(one.file, one.pieces, wanted, packing.allowExcess),
  }));
  const fit = archives.find(({ file, fault }) => !fault && (!wantsLoose || isImage(file)));
  if (fit && !(looseWillDo && fit.file.isInOutput)) {
    return [archiveOutput(match, fit, packing), ...disks];
  }
  if (looseWillDo) return asLoose();
  const fault = archives[0]?.fault ?? 'A link cannot differ from its file';
  const remedy = packing.link ? 'copy it instead' : 'add extract or zip';
  decline(ownedRomsOf(match), { kind: 'unsuitable', game: match.game.name, reason: `${fault}; ${remedy}` });
  return [];
}

function inSetOf({ game }: Match, output: Output): Output {
  if (output.game === game) return output;
  return { ...output, game, name: `${game.name}/${output.name}` };
}

/** A CHD for each of a game's discs. One that is a CHD already is not made again. */
function asChds(match: Match, packing: Packing): Output[] | undefined {
  const outputs = discsOf(match).map((disc): Output | undefined => {
    const { dat, game, parts } = disc;
    const made = chdOf(dat, game, piecesOf(disc, packing));
    if (!made) return undefined;
    const own = disc === match ? packing : { ...packing, gameFolder: 'never' as const };
    const ready = archivesOf(disc, packing).find(
      ({ file, pieces }) => file.facts.archive!.format === 'chd' && !whyUnfit(file, pieces, parts.length, true),
    );
    const name = inGameFolder(disc, `${game.name}.chd`, own, true);
    return inSetOf(match, ready ? archiveOutput(disc, ready, own) : { dat, game, name, packed: true, ...made });
  });
  return outputs.every((output) => output !== undefined) ? outputs : undefined;
}

/** One zip for all the zips of a DAT. */
function zipByDat(matches: readonly Match[], outputs: Output[], packing: Packing): Output[] {
  const matchOf = new Map(matches.map((match) => [match.game, match]));
  const byName = new Map<string, Piece[]>();
  const isZip = ({ packed, name }: Output): boolean => packed && name.endsWith('.zip');
  for (const { game, pieces } of outputs.filter(isZip)) {
    for (const piece of pieces) append(byName, inGameFolder(matchOf.get(game)!, piece.name, packing), piece);
  }
  const pieces = [...byName].flatMap(([name, alike]) =>
    alike
      .filter((piece, at) => alike.findIndex(({ source }) => source.crc === piece.source.crc) === at)
      .map((piece, at) => ({
        ...piece,
        name: safeParts(at === 0 ? name : `${crcHex(piece.source.crc ?? at)}/${name}`).join('/'),
      })),
  );
  if (pieces.length === 0) return outputs;
  const { dat } = matches[0]!;
  const content: Content = {
    kind: 'zip',
    format: packing.zipFormat,
    members: pieces.map(({ name, source }) => ({ name, source })),
  };
  const game = { name: dat.name, roms: pieces.map(({ rom }) => rom) };
  return [
    { dat, game, name: `${dat.name}.zip`, pieces, packed: true, content },
    ...outputs.filter((output) => !isZip(output)),
  ];
}

/** Takes an arcade set's zip as it is where it can, and otherwise makes one. */
function stillZipped(match: Match, packing: Packing): Output[] {
  const outputs = asItIs(match, { ...packing, preferFiletype: 'archive' }, () => {});
  return outputs[0]?.packed && extensionOf(outputs[0].name) === '.zip' ? outputs : zipped(match, packing);
}

function outputsOf(match: Match, packing: Packing, decline: Decline): Output[] {
  const converted = packing.toChd && asChds(match, packing);
  if (converted) return converted;
  // With no DAT, a save whose game is elsewhere is sorted too, and no emulator would find it in a zip.
  const isCompanion = match.dat.isInferred && match.parts.every(({ rom }) => isCompanionKind(kindOf(rom.name)));
  if (packing.mode === 'zip' && !isCompanion) return zipped(match, packing);
  if (packing.mode === 'extract') {
    if (packing.keepsSetsZipped && isArcadeSet(match)) return stillZipped(match, packing);
    return piecesOf(match, packing).map((piece) => looseOutput(match, piece, packing));
  }
  // The discs of a merged set each come in an archive of their own.
  return discsOf(match).flatMap((disc) =>
    asItIs(disc, disc === match ? packing : { ...packing, gameFolder: 'never' }, decline).map((output) =>
      inSetOf(match, output),
    ),
  );
}

/** Turns one DAT's games into the files that the output should hold. */
export function pack(matches: readonly Match[], packing: Packing, files: InputFiles, decline: Decline): Output[] {
  const outputs: Output[] = [];
  for (const match of matches) {
    const sidecars = sidecarsFor(match, files);
    const own = mustStayLoose(sidecars) ? loosePacking(packing) : packing;
    const { dir } = match.game;
    for (const output of together(withSidecars(outputsOf(match, own, decline), sidecars, packing))) {
      if (dir) output.name = `${dir}/${output.name}`;
      output.remark ??= remarkOn(output, match, packing);
      outputs.push(output);
    }
  }
  return packing.mode === 'zip' && packing.zipByDat ? zipByDat(matches, outputs, packing) : outputs;
}

function loosePacking(packing: Packing): Packing {
  const gameFolder = packing.gameFolder === 'multiple' ? 'always' : packing.gameFolder;
  return { ...packing, gameFolder, toChd: false, mode: packing.mode === 'zip' ? 'extract' : packing.mode };
}
