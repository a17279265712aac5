import { setTimeout as pause } from 'node:timers/promises';

import { isCancelled, UserError } from '../base/index.ts';
import { driversFor, encodeText, Readers, type TagContents } from '../nfc/index.ts';
import { readerShape } from '../server/index.ts';
import { parseScript } from '../zapscript/index.ts';
import { JSON_FLAG } from './arguments.ts';
import { callApp, NotRunning } from './client.ts';
import type { Command, Context } from './command.ts';

/** How long the drivers get to find their readers. */
const DISCOVERY_TIMEOUT_MS = 2000;
const WHAT_TO_BUY = 'Plug in an ACR122U, or a PN532 USB reader and add it to the settings; see docs/tokens.md.';

interface Listing {
  readers: { id: string; readerId: string; info: string; capabilities: string[] }[];
  hints: string[];
}

/** The readers, reached through the app while it runs: it has their ports, and would start the game of a tag. */
interface ReaderAccess {
  list(isEnough?: (listing: Listing) => boolean): Promise<Listing>;
  read(signal: AbortSignal): Promise<TagContents>;
  write(text: string, uid: string, signal: AbortSignal): Promise<unknown>;
  close(): Promise<void>;
}

async function openReaders({ services: { home, settings }, terminal }: Context): Promise<ReaderAccess> {
  try {
    const listing = await callApp<Listing>(home, 'readers');
    return {
      list: async () => listing,
      read: (signal) => callApp(home, 'readers.read', undefined, signal),
      write: (text, uid, signal) => callApp(home, 'readers.write', { text, uid, replace: true }, signal),
      close: async () => {},
    };
  } catch (error) {
    if (!(error instanceof NotRunning)) throw error;
  }
  const readers = new Readers().on('problem', (problem) => terminal.warn(problem));
  await readers.drive(driversFor(settings.read().readers));
  const listing = (): Listing => ({
    ...readers.state,
    readers: readers.state.readers.map(readerShape) as Listing['readers'],
  });
  return {
    async list(isEnough) {
      for (let waited = 0; waited < DISCOVERY_TIMEOUT_MS && !isEnough?.(listing()); waited += 50) await pause(50);
      return listing();
    },
    read: (signal) => readers.read(signal),
    write: (text, uid, signal) => readers.write({ text, uid }, { signal, confirm: async () => true }),
    close: () => readers.close(),
  };
}

async function list(access: ReaderAccess, { terminal, flags }: Context): Promise<void> {
  const { readers, hints } = await access.list();
  if (flags.json) terminal.json(readers);
  else terminal.print(readers.map((one) => [one.readerId, one.info, one.id].join('\t')).join('\n') || 'No readers.');
  for (const hint of readers.length > 0 ? hints : [...hints, WHAT_TO_BUY]) terminal.warn(hint);
}

/** Runs `work` with a signal that aborts after --timeout. */
async function withTimeout<T>({ terminal, flags }: Context, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const seconds = Number(flags.timeout ?? 60);
  if (!(seconds > 0 && seconds <= 86_400)) throw new UserError(`--timeout takes seconds, not "${flags.timeout}".`);
  const late = new AbortController();
  const timer = setTimeout(() => late.abort(), seconds * 1000);
  try {
    return await work(AbortSignal.any([late.signal, terminal.job.signal!]));
  } catch (error) {
    throw isCancelled(error) && late.signal.aborted ? new UserError(`No token came in ${seconds} seconds.`) : error;
  } finally {
    clearTimeout(timer);
  }
}

async function awaitToken(access: ReaderAccess, context: Context, toWrite: boolean): Promise<TagContents> {
  const isEnough = ({ readers }: Listing): boolean =>
    readers.some((one) => !toWrite || one.capabilities.includes('write'));
  const listing = await access.list(isEnough);
  if (!isEnough(listing))
    throw new UserError(
      [`There is no reader${toWrite ? ' that can write' : ''}.`, ...listing.hints, WHAT_TO_BUY].join(' '),
    );
  context.terminal.warn('Hold a token to the reader…');
  return withTimeout(context, (signal) => access.read(signal));
}

async function read(access: ReaderAccess, context: Context): Promise<void> {
  const { terminal, flags } = context;
  const tag = await awaitToken(access, context, false);
  if (flags.json) terminal.json(tag);
  else terminal.print([`${tag.type} ${tag.uid}`.trim(), ...(tag.text ? [tag.text] : [])].join('\n'));
  if (tag.damage) throw new UserError(`Its message cannot be read: ${tag.damage}`);
}

async function write(access: ReaderAccess, context: Context, text: string): Promise<void> {
  const { terminal, flags } = context;
  parseScript(text);
  const { type, uid, isBlank, capacity, whyUnwritable, text: held } = await awaitToken(access, context, true);
  if (whyUnwritable) throw new UserError(whyUnwritable);
  if (!isBlank && held !== text && encodeText(text).length <= capacity && !flags.yes) {
    const holds = `The tag holds ${held ? `"${held}"` : 'something else'}.`;
    if (!terminal.isInteractive) throw new UserError(`${holds} Add --yes to replace it.`);
    if ((await terminal.ask(`${holds} Replace it? [y/N]`)) !== 'y') throw new UserError('Nothing was written.');
  }
  await withTimeout(context, (signal) => access.write(text, uid, signal));
  if (flags.json) terminal.json({ type, uid, text });
  else terminal.print(`Written to ${type} ${uid}, and read back.`);
}

async function run(context: Context): Promise<number> {
  const [action, ...words] = context.words;
  const script = words.join(' ');
  if (action === 'encode' && script) {
    const hex = encodeText(script).toString('hex');
    if (context.flags.json) context.terminal.json({ hex, bytes: hex.length / 2 });
    else context.terminal.print(hex);
    return 0;
  }
  const act = script ? action === 'write' && write : (action === 'readers' && list) || (action === 'read' && read);
  if (!act) throw new UserError(`Use one of: ${Object.keys(nfc.usage).join('; ')}.`);
  const access = await openReaders(context);
  await act(access, context, script).finally(() => access.close());
  return 0;
}

export const nfc: Command = {
  usage: {
    'nfc readers': 'List the readers',
    'nfc read': 'Wait for a token, and print what it holds',
    'nfc write SCRIPT': 'Wait for a tag, write it, and read it back',
    'nfc encode SCRIPT': "Print a tag's bytes for it, from the NDEF TLV to the terminator, in hexadecimal",
  },
  flags: {
    ...JSON_FLAG,
    yes: { type: 'switch', initial: false, short: 'y', about: 'Replace what the tag holds without asking' },
    timeout: { type: 'number', initial: 60, about: 'The seconds to wait for a token' },
  },
  run,
};
