import { setTimeout as sleep } from 'node:timers/promises';

import { UserError } from '../../base/index.ts';
import { linuxCodeOf } from '../play/index.ts';

export type Step = { kind: 'tap' | 'down' | 'up'; code: number } | { kind: 'second' } | { kind: 'mount' };

/** In milliseconds. */
export type Waits = Record<'core' | 'key' | 'sequence', number>;

export interface Keyboard {
  key(code: number, isDown: boolean): Promise<void>;
  /** Gives a text that changes whenever something is mounted or loaded. */
  mounts(): Promise<string>;
}

const MAX_SEQUENCE_LENGTH = 10_000;
const POLL_MS = 200;
/** mbc waits ten seconds for a mount, and then goes on. */
const MAX_POLLS = 50;
const NAMED: Record<string, number> = { U: 103, D: 108, L: 105, R: 106, O: 28, E: 1, H: 102, F: 107, M: 88 };
const KINDS = { ':': 'tap', '{': 'down', '}': 'up' } as const;

export function parseSequence(text: string): Step[] {
  if (text.length > MAX_SEQUENCE_LENGTH)
    throw new UserError(`A sequence has ${MAX_SEQUENCE_LENGTH} characters at most.`);
  return [...text.matchAll(/[:{}](?!00)[\da-fA-F]{2}|![sm]|./gs)].map(({ 0: word, index }): Step => {
    if (word === '!s') return { kind: 'second' };
    if (word === '!m') return { kind: 'mount' };
    if (word.length === 3) return { kind: KINDS[word[0] as keyof typeof KINDS], code: parseInt(word.slice(1), 16) };
    const code = /[a-z\d]/.test(word)
      ? linuxCodeOf((/\d/.test(word) ? 'Digit' : 'Key') + word.toUpperCase())
      : NAMED[word];
    if (code) return { kind: 'tap', code };
    throw new UserError(
      `No key was sent: "${text.slice(index, index + 3)}" at character ${index + 1} is no code. Use U D L R O E H F M, a-z, 0-9, :XX, {XX, }XX, !s or !m.`,
    );
  });
}

/** Refuses a sequence with a key that its receiver has no name for. */
export function checkCodes(steps: readonly Step[], receiver: string, isKnown: (code: number) => boolean): void {
  for (const step of steps)
    if ('code' in step && !isKnown(step.code)) {
      const hex = step.code.toString(16).toUpperCase().padStart(2, '0');
      throw new UserError(`No key was sent: ${receiver} has no key with the code ${hex}.`);
    }
}

export function readWaits(environment: NodeJS.ProcessEnv): Waits {
  function read(name: string, usual: number): number {
    const text = environment[name] || String(usual);
    if (!/^\d{1,9}$/.test(text)) throw new UserError(`${name} is "${text}". Set it to a number of milliseconds.`);
    return Number(text);
  }
  return {
    core: read('MBC_CORE_WAIT', 3000),
    key: read('MBC_KEY_WAIT', 40),
    sequence: read('MBC_SEQUENCE_WAIT', 1000),
  };
}

/** Plays a sequence on a keyboard. However it ends, no key stays down. */
export async function playSequence(
  steps: readonly Step[],
  keyboard: Keyboard,
  waits: Waits,
  signal?: AbortSignal,
): Promise<void> {
  const held = new Set<number>();
  const pause = async (ms: number): Promise<void> => (ms ? sleep(ms, undefined, { signal }) : signal?.throwIfAborted());
  let seen: string | undefined;
  try {
    await pause(waits.sequence);
    for (const step of steps) {
      if (step.kind === 'second') await pause(1000);
      else if (step.kind === 'mount') {
        // The first one only takes note, as in mbc.
        let now = await keyboard.mounts();
        for (let polls = 0; now === seen && polls < MAX_POLLS; polls++) {
          await pause(POLL_MS);
          now = await keyboard.mounts();
        }
        seen = now;
      } else {
        if (step.kind !== 'up') {
          held.add(step.code);
          await keyboard.key(step.code, true);
          await pause(waits.key);
        }
        if (step.kind !== 'down' && held.delete(step.code)) {
          await keyboard.key(step.code, false);
          await pause(waits.key);
        }
      }
    }
    await pause(waits.sequence);
  } finally {
    await Promise.allSettled([...held].reverse().map((code) => keyboard.key(code, false)));
  }
}
