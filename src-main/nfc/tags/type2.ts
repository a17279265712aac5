import { AMIIBO_CONTAINER, AMIIBO_PAGE, containerFor, NTAG_VERSION, NTAGS, ULTRALIGHT } from './chips.ts';
import type { Chip, Ntag } from './chips.ts';
import type { TagCommands } from './link.ts';
import { isOnTheWayTo, NotKept, unlessRefused, type Closed, type Limit, type Storage } from './storage.ts';

const PAGE = 4;
const CONTAINER_PAGE = 3;
const FIRST_PAGE = 4;
const FIRST_DYNAMIC_PAGE = 16;
/** More need a sector select, which no link has. */
const MAX_PAGES = 256;
const UNKNOWN_TYPE = 'NFC Type 2 tag';

const LOCKED = 'has been locked, which cannot be undone. Use another tag.';
const PASSWORD = 'is protected by a password. Remove that with the app that set it, or use another tag.';
const MIRROR = 'shows its ID or counter in its text. Turn that off with the app that set it, or use another tag.';
const UNKNOWN = 'is protected by a password, or has a chip that is not known here. Use an NTAG213, 215 or 216.';
const CLOSED = 'is protected by a password, or its chip is smaller than it claims. Use another tag.';
const FOREIGN = 'holds data that is not in the NDEF format. Use another tag.';
const UNCERTAIN =
  "is not formatted, and this reader cannot tell its chip for certain. Format it with a phone's NFC app.";

/** NTAG and Ultralight. */
export async function openType2(tag: TagCommands): Promise<Storage | Closed> {
  const head = await unlessRefused(tag.read(0));
  if (!head) return { type: UNKNOWN_TYPE, why: PASSWORD };
  const container = head.subarray(CONTAINER_PAGE * PAGE);
  if (container.equals(AMIIBO_CONTAINER)) {
    const data = (await unlessRefused(tag.read(AMIIBO_PAGE)))?.toString('hex', 0, 8);
    return { type: 'Amiibo', data, why: 'is an Amiibo, which cannot be written. Map its ID to a script instead.' };
  }

  const version = await tag.version();
  const chip = version ? chipByVersion(version) : await chipBySize(tag, head);
  // Only a password, or a chip that is less than it claims, keeps the last page from being read.
  const isOpen = chip !== undefined && (!version || (await canRead(tag, chip.pages - 1)));
  const isFormatted = container[0] === 0xe1 && container[1]! >> 4 === 1 && container[2]! > 0;
  const declaredEnd = isFormatted ? FIRST_PAGE + (container[2]! * 8) / PAGE : undefined;
  const userEnd = chip?.userEnd ?? Math.min(declaredEnd ?? FIRST_DYNAMIC_PAGE, MAX_PAGES);
  const end = isOpen ? userEnd : await readableEnd(tag, userEnd);

  async function limit({ isBlank }: { isBlank: boolean }): Promise<Limit> {
    if (!chip) return { end: 0, why: UNKNOWN };
    if (!isOpen) return { end: 0, why: CLOSED };
    if (isFormatted && container[3] !== 0) return { end: 0, why: 'is marked as read-only. Use another tag.' };
    if (!isFormatted && !(isBlank && isOnTheWayTo(containerFor(chip), container))) return { end: 0, why: FOREIGN };
    // The container can be written once only, and a wrong size in it would be wrong for ever.
    if (!isFormatted && !version) return { end: 0, why: UNCERTAIN };

    const settings = isNtag(chip) ? await tag.read(chip.userEnd) : undefined;
    const last = Math.min(chip.userEnd, declaredEnd ?? FIRST_PAGE + chip.declaredSize / PAGE);
    for (let page = isFormatted ? FIRST_PAGE : CONTAINER_PAGE; page < last; page++) {
      const why = obstacle(page, chip, head!, settings);
      if (why) return { end: Math.max(0, page - FIRST_PAGE) * PAGE, why };
    }
    return { end: (last - FIRST_PAGE) * PAGE };
  }

  async function format(): Promise<void> {
    const goal = containerFor(chip!);
    await tag.write(CONTAINER_PAGE, goal);
    if (!goal.equals((await tag.read(CONTAINER_PAGE)).subarray(0, PAGE))) throw new NotKept();
  }

  return {
    type: chip?.type ?? UNKNOWN_TYPE,
    size: (end - FIRST_PAGE) * PAGE,
    origin: FIRST_PAGE * PAGE,
    unit: PAGE,
    hidesData: end < userEnd || (!chip && !isFormatted),
    load: (offset) => tag.read(FIRST_PAGE + offset / PAGE),
    store: (offset, bytes) => tag.write(FIRST_PAGE + offset / PAGE, bytes),
    limit,
    formatting: () => (isFormatted ? [] : [format]),
  };
}

function isNtag(chip: Chip): chip is Ntag {
  return 'storage' in chip;
}

function chipByVersion(version: Buffer): Chip | undefined {
  return NTAGS.find(({ storage }) => version.subarray(0, 6).equals(NTAG_VERSION) && version[6] === storage);
}

/** A read of a chip's last page rolls over to its first ones. The size that the tag claims only says what to try first. */
async function chipBySize(tag: TagCommands, head: Buffer): Promise<Chip | undefined> {
  const isClaimed = (chip: Chip): number => Number(chip.declaredSize === head[14]! * 8);
  for (const chip of [...NTAGS, ULTRALIGHT].sort((a, b) => isClaimed(b) - isClaimed(a))) {
    const bytes = await unlessRefused(tag.read(chip.pages - 1));
    if (bytes?.subarray(PAGE).equals(head.subarray(0, 3 * PAGE))) return chip;
  }
  return undefined;
}

async function canRead(tag: TagCommands, page: number): Promise<boolean> {
  return (await unlessRefused(tag.read(page))) !== undefined;
}

/** The first page before `end` that is refused. A read that starts just before it rolls over, and would pass for data. */
async function readableEnd(tag: TagCommands, end: number): Promise<number> {
  if (await canRead(tag, end - 1)) return end;
  let low = FIRST_PAGE;
  let high = end - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (await canRead(tag, middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** `settings` are an NTAG's dynamic lock page and the configuration after it. */
function obstacle(page: number, chip: Chip, head: Buffer, settings: Buffer | undefined): string | undefined {
  if (page < FIRST_DYNAMIC_PAGE && (head.readUInt16LE(10) >> page) & 1) return LOCKED;
  if (!settings || !isNtag(chip)) return undefined;
  const lockBit = Math.floor((page - FIRST_DYNAMIC_PAGE) / chip.pagesPerLockBit);
  if (lockBit >= 0 && (settings.readUInt16LE() >> lockBit) & 1) return LOCKED;
  const mirrorKind = settings[4]! >> 6;
  const mirrorPage = settings[6]!;
  const firstProtected = settings[7]!;
  if (page >= firstProtected) return PASSWORD;
  return mirrorKind !== 0 && page >= FIRST_PAGE && page === mirrorPage ? MIRROR : undefined;
}
