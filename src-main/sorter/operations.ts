import { type Copy, folded, isSameFile, isSameInode } from '../files/index.ts';
import type { Operation, Remove } from '../journal/index.ts';
import { clearable, plainSource } from './clearing.ts';
import type { Existing } from './existing.ts';
import type { SortOptions } from './flags.ts';
import type { Decline, Fate, InputFile, PlacedOutput } from './model.ts';
import { stampOfFile } from './pieces.ts';
import type { Volumes } from './volumes.ts';

export type WriteOptions = Pick<
  SortOptions,
  'verbs' | 'overwrite' | 'overwriteInvalid' | 'removeHeaders' | 'trimAddPadding'
>;

export interface Steps {
  operations: Operation[];
  fates: Map<PlacedOutput, Fate>;
  /** The inputs that a move takes away. */
  cleared: Set<InputFile>;
}

const FAT32_LIMIT = 2 ** 32 - 1;

const usesResident = ({ pieces }: PlacedOutput): boolean => pieces.some(({ holding }) => holding?.file.resident);
/** Whether a file with the right contents is also in the form that was asked for. */
function isInForm({ content, path: file }: PlacedOutput, existing: Existing): boolean {
  const occupant = existing.at(file)!;
  if (content.kind === 'zip') return occupant.facts!.archive!.structure === content.format;
  if (content.kind !== 'link' || content.mode === 'reflink' || content.source.path === file) return true;
  return isSameInode(file, content.source.path) && !!occupant.link === (content.mode === 'symlink');
}

/** On a file system that ignores case, what stands at the output's path may be its source, in need of a rename. */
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
    return mayReplace && !usesResident(output) && !isInForm(output, existing) ? 'replace' : 'present';
  if (usesResident(output)) return 'declined';
  const { content } = output;
  if (content.kind === 'file' && content.source.size > FAT32_LIMIT && volumes.of(output.path).isFat32)
    return 'tooLarge';
  if (!occupant) return 'write';
  return mayReplace && !occupant.isFolder ? 'replace' : 'blocked';
}

/** Decides what to do about each output and, for a move, about each input. */
export function stepsFor(
  {
    outputs,
    inputs,
    existing,
    volumes,
  }: { outputs: readonly PlacedOutput[]; inputs: readonly InputFile[]; existing: Existing; volumes: Volumes },
  options: WriteOptions,
  decline: Decline,
): Steps {
  const moving = options.verbs.includes('move');
  const inputAt = new Map(moving ? inputs.map((file) => [file.path, file]) : []);
  const fates = new Map<PlacedOutput, Fate>();
  const refuse = (output: PlacedOutput, kind: 'blocked' | 'unsuitable', reason: string): void => {
    fates.set(output, 'declined');
    decline(
      output.pieces.map(({ holding }) => holding),
      { kind, game: output.game.name, reason },
    );
  };
  const block = (output: PlacedOutput): void => {
    const remedy = existing.at(output.path)!.isFolder ? 'it is a folder' : 'it was left alone; --overwrite replaces it';
    refuse(output, 'blocked', `Something different is at ${output.path}: ${remedy}`);
  };

  // A file that is itself moving on makes room, provided that it really can move.
  let hopeful: PlacedOutput[] = [];
  for (const output of outputs) {
    const fate = firstFate(output, existing, volumes, options);
    if (fate === 'tooLarge')
      refuse(output, 'unsuitable', `It is over 4 GB, more than FAT32 can hold at ${output.path}`);
    else if (fate !== 'blocked') fates.set(output, fate);
    else if (inputAt.has(output.path)) hopeful.push((fates.set(output, 'replace'), output));
    else block(output);
  }
  let going = new Map<InputFile, Copy[]>();
  for (let settled = !moving; !settled;) {
    going = clearable(inputs, fates, existing, options);
    const disappointed = new Set(hopeful.filter((output) => !going.has(inputAt.get(output.path)!)));
    disappointed.forEach(block);
    hopeful = hopeful.filter((output) => !disappointed.has(output));
    settled = disappointed.size === 0;
  }

  const cleared = new Set(going.keys());
  for (const [output, fate] of moving ? fates : [])
    if (fate === 'replace' && inputAt.has(output.path)) going.delete(inputAt.get(output.path)!);

  const operations: Operation[] = [];
  for (const [output, fate] of fates) {
    if (fate !== 'write' && fate !== 'replace') continue;
    const { path: target, content } = output;
    const file = moving && inputAt.get(plainSource(output)?.path ?? '');
    // With other copies to prove first, or on another drive, it is copied and then removed.
    if (
      file &&
      fate === 'write' &&
      going.get(file)?.length === 1 &&
      !file.link &&
      file.device === volumes.of(target).device
    ) {
      operations.push({
        kind: 'rename',
        path: target,
        from: file.path,
        stamp: stampOfFile(file),
        crc: file.facts.whole?.crc,
      });
      fates.set(output, 'rename');
      going.delete(file);
    } else {
      const old = fate === 'replace' ? existing.at(target) : undefined;
      operations.push({
        kind: 'write',
        path: target,
        content,
        replaces: old && { size: old.size, modified: old.modified },
      });
    }
  }
  for (const [file, copies] of going)
    operations.push({ kind: 'remove', path: file.path, stamp: stampOfFile(file), copies } satisfies Remove);
  return { operations, fates, cleared };
}
