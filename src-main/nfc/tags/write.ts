import { UserError } from '../../base/index.ts';
import { encodeText, usableOffsets } from '../ndef/index.ts';
import { TAG_CAPACITIES } from './capacities.ts';
import { TagGone, TagRefused, type TagCommands, type TagLink } from './link.ts';
import type { TagContents } from './model.ts';
import { inspectTag } from './read.ts';
import { planSteps, type Step } from './steps.ts';
import { CachedArea, NotKept, unlessRefused, type Limit, type Storage } from './storage.ts';

export interface WriteOptions {
  /** Heeded until the tag's content is first changed. From then on, to finish loses less than to stop. */
  signal?: AbortSignal;
  /** From 0 to 1, reading back included. */
  onProgress?: (progress: number) => void;
  /** What the user agreed to replace. */
  expected?: TagContents;
}

type WritePhase = 'checking' | 'formatting' | Step['phase'];

const HOLDS: Record<WritePhase, string> = {
  checking: 'Nothing on it was changed.',
  formatting: 'It is only partly formatted.',
  emptying: 'It holds either what it held before, or nothing.',
  filling: 'It holds nothing now.',
  finishing: 'It holds either the whole new script, or nothing.',
};

/** Replaces a tag's message, and gives what was then read from it. */
export async function writeTag(link: TagLink, text: string, options: WriteOptions = {}): Promise<TagContents> {
  if (!text) throw new UserError('There is nothing to write. Choose a game or type a script.');
  if (/^\uFEFF|[\0\p{Surrogate}]/u.test(text))
    throw new UserError('The script has a NUL, a byte-order mark or half a character in it. Remove that.');
  const reached: { phase: WritePhase } = { phase: 'checking' };
  try {
    return await link.use((tag) => write(link, tag, text, options, reached));
  } catch (error) {
    const holds = HOLDS[reached.phase];
    if (error instanceof TagGone)
      throw new TagGone(`The tag was taken away too soon. ${holds} Write it again, and leave it on the reader.`);
    if (error instanceof TagRefused)
      throw new TagRefused(`The tag refused to be written. ${holds} Try again, or use another tag.`, { cause: error });
    if (error instanceof NotKept)
      throw new UserError('The tag did not keep what was written to it, and may be worn out. Use another tag.');
    throw error;
  }
}

async function write(
  link: TagLink,
  tag: TagCommands,
  text: string,
  { signal, onProgress, expected }: WriteOptions,
  reached: { phase: WritePhase },
): Promise<TagContents> {
  const encoded = encodeText(text);
  signal?.throwIfAborted();
  onProgress?.(0);
  const { contents, writable } = await inspectTag(link, tag, true);
  if (expected && !holdsTheSame(contents, expected))
    throw new UserError('The tag no longer holds what it held when it was read, so it was left alone. Try again.');
  if (!writable) throw new UserError(contents.whyUnwritable);
  const { storage, area, layout, limit } = writable;
  if (encoded.length > contents.capacity) throw tooLong(encoded.length, contents, limit);

  const memory = await area.readable();
  if (memory.length < limit.end) throw new TagRefused('Part of the tag could not be read.');
  const offsets = usableOffsets(layout, limit.end);
  const formatting = storage.formatting();
  const steps = planSteps(memory, offsets, storage.unit, encoded);
  // The inspection and the last reading count as one each.
  const total = steps.reduce((sum, { writes }) => sum + writes.length, formatting.length + 2);
  let done = 0;
  const advance = (): void => onProgress?.(++done / total);
  advance();

  for (const format of formatting) {
    signal?.throwIfAborted();
    reached.phase = 'formatting';
    await format();
    advance();
  }
  signal?.throwIfAborted();
  try {
    for (const step of steps) {
      reached.phase = step.phase;
      await apply(storage, step, advance);
    }
    const written = (await inspectTag(link, tag, false)).contents;
    if (written.text !== text) throw new NotKept();
    advance();
    return written;
  } catch (error) {
    if (error instanceof NotKept) await unlessRefused(withdraw(storage, steps, reached.phase));
    throw error;
  }
}

async function apply(storage: Storage, { writes }: Step, advance: () => void): Promise<void> {
  for (const { offset, bytes } of writes) {
    await storage.store(offset, bytes);
    advance();
  }
  const kept = new CachedArea(storage);
  for (const { offset, bytes } of writes)
    for (const [at, byte] of bytes.entries()) if ((await kept.byte(offset + at)) !== byte) throw new NotKept();
}

/** Hides the script that a bad write may have spoiled: the old one by going on, the new one by going back. */
async function withdraw(storage: Storage, steps: Step[], phase: WritePhase): Promise<void> {
  const writes = steps.flatMap((step) => (step.phase === phase ? step.writes : []));
  if (phase === 'emptying') for (const { offset, bytes } of writes) await storage.store(offset, bytes);
  if (phase === 'finishing') for (const { offset, before } of writes.reverse()) await storage.store(offset, before);
}

function holdsTheSame(a: TagContents, b: TagContents): boolean {
  return (['uid', 'text', 'data', 'isBlank', 'damage'] as const).every((key) => a[key] === b[key]);
}

function tooLong(size: number, { type, capacity }: TagContents, limit: Limit): UserError {
  const problem = `The script needs ${size} bytes, and this ${type} has room for ${capacity}.`;
  if (limit.why) return new UserError(`${problem} Beyond that it ${limit.why}`);
  const larger = TAG_CAPACITIES.find((kind) => kind.capacity >= size && kind.type !== type);
  const remedy = larger ? `use a larger tag, such as ${larger.type}` : "map the tag's ID to it";
  return new UserError(`${problem} Shorten the script, or ${remedy}.`);
}
