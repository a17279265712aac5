import { UserError } from '../../base/index.ts';
import type { Device, RunOptions } from '../device.ts';
import { findMbc, keysOf, requireLive, zaparooNameOf } from '../play/index.ts';
import { checkCodes, parseSequence, playSequence, type Waits } from './sequence.ts';

/** mbc exits with 0 whatever happens. It logs to standard output, after the number of a line of its source. */
const LOG_LINE = /^\d+ - (?:error - (.*))?/;

/** Passes on each line that is not mbc's log. */
async function runMbc(
  device: Device,
  words: [program: string, ...string[]],
  options: RunOptions,
  print?: (line: string) => void,
): Promise<void> {
  let rest = '';
  let last = '';
  let problem: string | undefined;
  function onOutput(text: string): void {
    const lines = (rest + text).split(/\r?\n/);
    rest = lines.pop()!;
    for (const line of lines.filter(Boolean)) {
      const logged = LOG_LINE.exec((last = line));
      if (logged) problem ??= logged[1];
      else print?.(line);
    }
  }
  const [program, ...given] = words;
  const command = [device.hostPath(program), ...given];
  const { code } = await requireLive(device).run(command, { ...options, timeoutMs: 0, onOutput });
  onOutput('\n');
  if (problem || code !== 0) throw new UserError(`mbc failed on ${device.name}: ${problem || last || `code ${code}`}`);
}

/** Throws what `pressOn` would before its first key. */
export async function checkKeyboard(device: Device, sequence: string): Promise<void> {
  const steps = parseSequence(sequence);
  requireLive(device);
  if (await findMbc(device)) return;
  await (await keysOf(device)).close();
  checkCodes(steps, 'Zaparoo', (code) => !!zaparooNameOf(code));
}

/** Presses a sequence of keys. mbc is preferred: it takes the whole sequence, so the network cannot upset timing. */
export async function pressOn(device: Device, sequence: string, waits: Waits, signal?: AbortSignal): Promise<void> {
  const steps = parseSequence(sequence);
  const live = requireLive(device);
  const mbc = await findMbc(device);
  if (mbc) {
    const environment = { MBC_KEY_WAIT: String(waits.key), MBC_SEQUENCE_WAIT: String(waits.sequence) };
    return runMbc(device, [mbc, 'raw_seq', sequence], { environment, signal });
  }
  const keys = await keysOf(device);
  try {
    checkCodes(steps, 'Zaparoo', (code) => !!zaparooNameOf(code));
    const mounts = async (): Promise<string> => (await live.run(['cat', device.hostPath('/proc/mounts')])).output;
    await playSequence(steps, { key: (code, isDown) => keys.key(code, isDown), mounts }, waits, signal);
  } finally {
    await keys.close();
  }
}

export async function listenOn(
  device: Device,
  words: [command: string, timeout: string],
  print: (line: string) => void,
  signal?: AbortSignal,
): Promise<void> {
  requireLive(device);
  const mbc = await findMbc(device);
  if (!mbc) throw new UserError(`Only mbc can hear the inputs of ${device.name}. Put it in the Scripts folder.`);
  await runMbc(device, [mbc, ...words], { signal, hasTerminal: true }, print);
}
