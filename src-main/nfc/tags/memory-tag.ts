import { createHash } from 'node:crypto';
import { SerialQueue } from '../../base/index.ts';
import { AMIIBO_CONTAINER, AMIIBO_PAGE, containerFor, NTAG_VERSION, NTAGS } from './chips.ts';
import { TagGone, TagRefused, type TagCommands, type TagLink } from './link.ts';

export interface MemoryTag {
  uid: string;
  /** Makes a new link, as when the tag is put on a reader. */
  link(): TagLink & { takeAway(): void };
}

const made = new Map<string, number>();

/** Makes a simulated tag. The nth of a type has the same ID in every run, so a mapping to it lasts. A toy is an Amiibo. */
export function memoryTag(type: 'NTAG213' | 'NTAG215' | 'NTAG216' | 'Toy'): MemoryTag {
  made.set(type, (made.get(type) ?? 0) + 1);
  const noise = createHash('sha256')
    .update(`${type} ${made.get(type)}`)
    .digest();
  const uid = Buffer.from([0x04, ...noise.subarray(0, 6)]);
  const chip = NTAGS.find((ntag) => ntag.type === (type === 'Toy' ? 'NTAG215' : type))!;
  const memory = Buffer.alloc(chip.pages * 4);
  memory.set([...containerFor(chip), ...chip.lockTlv, 0x03, 0x00, 0xfe], 12);
  // No page needs a password.
  memory[(chip.userEnd + 1) * 4 + 3] = 0xff;
  if (type === 'Toy') {
    memory.set(AMIIBO_CONTAINER, 12);
    memory.set(noise.subarray(8, 16), AMIIBO_PAGE * 4);
  }

  function link(): ReturnType<MemoryTag['link']> {
    let isGone = false;
    const queue = new SerialQueue();
    const check = (isAllowed = true): void => {
      if (isGone) throw new TagGone();
      if (!isAllowed) throw new TagRefused('The tag refused a command.');
    };
    const commands: TagCommands = {
      async read(page) {
        check(page < chip.pages);
        return Buffer.concat([memory.subarray(page * 4), memory], 16);
      },
      async write(page, bytes) {
        check(type !== 'Toy' && page >= 4 && page < chip.userEnd);
        bytes.copy(memory, page * 4, 0, 4);
      },
      async authenticate() {
        check();
        return false;
      },
      async version() {
        check();
        return Buffer.from([...NTAG_VERSION, chip.storage, 3]);
      },
    };
    return {
      uid,
      family: 'type2',
      use: (work) => queue.run(() => work(commands)),
      takeAway() {
        isGone = true;
      },
    };
  }
  return { uid: uid.toString('hex'), link };
}
