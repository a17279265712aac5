import type { Problem } from '../base/index.ts';
import { canonical, type Copy, folded, isSameFile, isSameInode } from '../files/index.ts';
import type { Operation } from '../journal/index.ts';
import { clearable, plainSource } from './clearing.ts';
import type { Existing } from './existing.ts';
import type { SortOptions } from './flags.ts';
import { type GameGroups, heldByDiscs, heldByTies } from './keep-whole.ts';
import { linksAmong } from './links.ts';
import type { Decline, Fate, InferredGame, InputFile, PlacedOutput, Reason } from './model.ts';
import { stampOfFile } from './pieces.ts';
import type { Volumes } from './volumes.ts';

export type WriteOptions = Pick<
  SortOptions,
  'verbs' | 'overwrite' | 'overwriteInvalid' | 'removeHeaders' | 'trimAddPadding'
>;

export interface WriteState {
  outputs: readonly PlacedOutput[];
  inputs: readonly InputFile[];
  existing: Existing;
  volumes: Volumes;
  /** For a move: the inputs that must not be parted, and the output that each input turns into. */
  groups?: GameGroups;
  destinations?: ReadonlyMap<string, PlacedOutput>;
}

export interface Steps {
  operations: Operation[];
  fates: Map<PlacedOutput, Fate>;
  /** The inputs that a move takes away. */
  cleared: Set<InputFile>;
  /** The inputs that a move leaves, although the output holds them, so as not to break a game. */
  warnings: Problem[];
}

const FAT32_LIMIT = 2 ** 32 - 1;

const whyTooLarge = ({ path }: PlacedOutput): Reason => ({
  kind: 'unsuitable',
  reason: `It is over 4 GB, more than FAT32 can hold at ${path}`,
});

const isMadeFromOutput = ({ pieces, isCompanion }: PlacedOutput): boolean =>
  !isCompanion && pieces.some(({ owned }) => owned?.file.isInOutput);
/** Whether a file with the right contents is also in the form that was asked for. */
function isInForm({ content, path: file }: PlacedOutput, existing: Existing): boolean {
  const occupant = existing.at(file)!;
  if (content.kind === 'zip') return occupant.facts!.archive!.structure === content.format;
  if (content.kind !== 'link' || content.mode === 'reflink' || content.source.path === file) return true;
  return isSameInode(file, content.source.path) && !!occupant.link === (content.mode === 'symlink');
}

/** Tells whether the file at an output's path is its source in another case, where case is ignored. */
function isOnlyMisspelled(output: PlacedOutput): boolean {
  const from = plainSource(output)?.path;
  return !!from && from !== output.path && folded(from) === folded(output.path) && isSameFile(from, output.path);
}

function firstFate(
  output: PlacedOutput,
  existing: Existing,
  volumes: Volumes,
  options: WriteOptions,
): Fate | 'tooLarge' | 'blocked' {
  const occupant = existing.at(output.path);
  const mayReplace = options.overwrite || options.overwriteInvalid;
  if (occupant && options.verbs.includes('move') && isOnlyMisspelled(output)) return 'write';
  if (existing.holds(output))
    return mayReplace && !isMadeFromOutput(output) && !isInForm(output, existing) ? 'replace' : 'present';
  if (isMadeFromOutput(output)) return 'declined';
  const { content } = output;
  if (content.kind === 'file' && content.source.size > FAT32_LIMIT && volumes.of(output.path).isFat32)
    return 'tooLarge';
  if (!occupant) return 'write';
  return mayReplace && !occupant.isFolder ? 'replace' : 'blocked';
}

/** Decides what to do about each output and, for a move, about each input. */
export class StepPlanner {
  readonly #state: WriteState;
  readonly #options: WriteOptions;
  readonly #decline: Decline;
  readonly #fates = new Map<PlacedOutput, Fate>();
  /** Empty unless it is a move. */
  readonly #inputAt: Map<string, InputFile>;
  /** The outputs at whose path is an input that is itself moving on. That makes room, provided that it really can move. */
  #waiting: PlacedOutput[] = [];
  #held = new Map<string, string>();

  constructor(state: WriteState, options: WriteOptions, decline: Decline) {
    this.#state = state;
    this.#options = options;
    this.#decline = decline;
    this.#inputAt = new Map(options.verbs.includes('move') ? state.inputs.map((file) => [file.path, file]) : []);
  }

  plan(): Steps {
    this.#decideOutputs();
    let going = new Map<InputFile, Copy[]>();
    for (let isSettled = this.#inputAt.size === 0; !isSettled;) {
      this.#refuseLoneDiscs();
      going = this.#inputsThatCanGo();
      const disappointed = this.#waiting.filter((output) => !going.has(this.#inputAt.get(output.path)!));
      this.#refuseGames(disappointed.map((output) => [output, this.#whyBlocked(output)]));
      isSettled = disappointed.length === 0;
    }
    const cleared = new Set(going.keys());
    const warnings = Array.from(this.#held, ([path, other]) => ({
      path,
      reason: `it is copied and not moved, because it belongs with ${other}, which stays`,
    }));
    return { operations: this.#operations(going), fates: this.#fates, cleared, warnings };
  }

  #decideOutputs(): void {
    const { outputs, existing, volumes } = this.#state;
    const refused: [PlacedOutput, Reason][] = [];
    for (const output of outputs) {
      const fate = this.#isLinkToInput(output) ? 'replace' : firstFate(output, existing, volumes, this.#options);
      this.#fates.set(output, fate === 'tooLarge' || fate === 'blocked' ? 'replace' : fate);
      if (fate === 'tooLarge') refused.push([output, whyTooLarge(output)]);
      else if (fate === 'blocked' && this.#inputAt.has(output.path)) this.#waiting.push(output);
      else if (fate === 'blocked') refused.push([output, this.#whyBlocked(output)]);
    }
    this.#refuseGames(refused);
  }

  /** Recognises a link that an earlier run made to the very file that is now to be moved. */
  #isLinkToInput(output: PlacedOutput): boolean {
    const { existing } = this.#state;
    return !!existing.at(output.path)?.link && existing.holds(output) && this.#inputAt.has(canonical(output.path));
  }

  #whyBlocked({ path }: PlacedOutput): Reason {
    const remedy = this.#state.existing.at(path)!.isFolder
      ? 'it is a folder'
      : 'it was left alone; --overwrite replaces it';
    return { kind: 'blocked', reason: `Something different is at ${path}: ${remedy}` };
  }

  /** Declines these outputs, and with each the rest of its game: a disc without one of its tracks is of no use. */
  #refuseGames(refused: [PlacedOutput, Reason][]): void {
    if (refused.length === 0) return;
    const own = new Map(refused);
    const isPart = ({ game, isCompanion }: PlacedOutput): boolean =>
      !isCompanion && (game as InferredGame).folder !== 'mixed';
    const ofGames = new Map(
      refused
        .filter(([output]) => isPart(output))
        .map(([output, reason]) => [output.game, { home: output.home, reason }]),
    );
    for (const [output, fate] of this.#fates) {
      const shared = fate === 'present' ? undefined : ofGames.get(output.game);
      const reason = own.get(output) ?? (shared?.home === output.home ? shared.reason : undefined);
      if (!reason) continue;
      this.#fates.set(output, 'declined');
      const ownedRoms = output.pieces.map(({ owned }) => owned);
      this.#decline(ownedRoms, { ...reason, game: output.game.name });
    }
    this.#waiting = this.#waiting.filter((output) => this.#fates.get(output) !== 'declined');
  }

  #isSorted = (file: string): boolean => {
    const output = this.#state.destinations?.get(file);
    return output !== undefined && this.#fates.get(output) !== 'declined';
  };

  /** Declines the discs that a move would take away from another disc of their game. */
  #refuseLoneDiscs(): void {
    const { groups, destinations = new Map<string, PlacedOutput>() } = this.#state;
    const held = heldByDiscs(groups?.discSets ?? [], ([disc]) => !this.#isSorted(disc!));
    if (held.size === 0) return;
    const fromElsewhere = new Set([...destinations].filter(([file]) => !held.has(file)).map(([, { game }]) => game));
    this.#refuseGames(
      [...held].flatMap(([file, other]): [PlacedOutput, Reason][] => {
        const output = destinations.get(file);
        if (!output || fromElsewhere.has(output.game) || !['write', 'replace'].includes(this.#fates.get(output)!))
          return [];
        const reason = `It stays with its other disc, ${other}, which is not sorted; --allow-incomplete-sets moves it alone`;
        return [[output, { kind: 'incomplete', reason }]];
      }),
    );
  }

  #inputsThatCanGo(): Map<InputFile, Copy[]> {
    const { inputs, existing, groups } = this.#state;
    const going = clearable(inputs, this.#fates, existing, this.#options, ({ path }) => this.#isSorted(path));
    // A link to another input is pointed at the new place, unless a game is to be there.
    const links = linksAmong(inputs);
    const written = new Set(links.size > 0 ? this.#state.outputs.map(({ path }) => path) : []);
    for (const link of links) if (!written.has(link.path)) going.delete(link);
    for (const file of groups?.companions ?? []) if (!this.#isSorted(file)) going.delete(this.#inputAt.get(file)!);
    if (!groups || groups.tied.length + groups.discSets.length === 0) return going;

    const inPlace = new Set([...this.#fates].filter(([, fate]) => fate === 'present').map(([{ path }]) => path));
    const stays = (file: string): boolean => {
      const input = this.#inputAt.get(file);
      return !inPlace.has(file) && !(input && (going.has(input) || links.has(input)));
    };
    const held = [...heldByTies(groups.tied, stays), ...heldByDiscs(groups.discSets, (disc) => disc.some(stays))];
    this.#held = new Map(held.filter(([file]) => going.has(this.#inputAt.get(file)!)));
    for (const file of this.#held.keys()) going.delete(this.#inputAt.get(file)!);
    return going;
  }

  #operations(going: Map<InputFile, Copy[]>): Operation[] {
    const { existing, volumes } = this.#state;
    for (const [output, fate] of this.#inputAt.size > 0 ? this.#fates : [])
      if (fate === 'replace') going.delete(this.#inputAt.get(output.path)!);

    const operations: Operation[] = [];
    for (const [output, fate] of this.#fates) {
      if (fate !== 'write' && fate !== 'replace') continue;
      const { path, content, isCompanion } = output;
      const file = this.#inputAt.get(plainSource(output)?.path ?? '');
      // With other copies to prove first, or on another drive, it is copied and then removed. A save is always renamed,
      // so that undo can take it back after it has been played on.
      const isOnlyCopy = file && fate === 'write' && going.get(file)?.length === 1 && !file.link;
      if (isOnlyCopy && (isCompanion || file.device === volumes.of(path).device)) {
        const crc = file.facts.whole?.crc;
        operations.push({ kind: 'rename', path, from: file.path, stamp: stampOfFile(file), crc, isCompanion });
        this.#fates.set(output, 'rename');
        going.delete(file);
      } else {
        const old = fate === 'replace' ? existing.at(path) : undefined;
        operations.push({ kind: 'write', path, content, replaces: old && { size: old.size, modified: old.modified } });
      }
    }
    for (const [file, copies] of going)
      operations.push({ kind: 'remove', path: file.path, stamp: stampOfFile(file), copies });
    return operations;
  }
}
