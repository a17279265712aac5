import { once } from 'node:events';

import { FileError, UserError } from '../base/index.ts';
import { ApiServer, type ApiStatus } from '../server/index.ts';
import { Runtime } from '../runtime/index.ts';
import type { Command, Context } from './command.ts';
import { terminalInterface } from './terminal-interface.ts';
import { printInvitation } from './phones.ts';

function portOf(given: unknown): number {
  if (/^\d{1,5}$/.test(String(given)) && Number(given) <= 65535) return Number(given);
  throw new UserError(`--port takes a number from 0 to 65535, not "${given}".`);
}

function addressesOf({ port, lanAddresses }: ApiStatus): string[] {
  if (port === undefined) return [];
  return ['127.0.0.1', ...lanAddresses].map((host) => `http://${host.includes(':') ? `[${host}]` : host}:${port}`);
}

async function run({ services: { home, settings }, terminal, flags, words }: Context): Promise<number> {
  if (words.length > 0)
    throw new UserError(`serve takes only options, not "${words[0]}". See cartwright serve --help.`);
  const overrides = {
    enabled: true,
    ...(flags.port !== undefined && { port: portOf(flags.port) }),
    ...(flags.phones !== undefined && { phones: !!flags.phones }),
    ...(flags.lan !== undefined && { lan: !!flags.lan }),
  };
  const { key, phones } = settings.read().api;
  if (overrides.lan && !key.trim())
    throw new FileError(settings.path, '--lan needs a key; add key = "a long secret" under [api]');

  const runtime = new Runtime(home, terminalInterface(terminal));
  const server = new ApiServer(runtime, {
    overrides,
    onPhones: (paired) => paired && terminal.warn(`Paired: ${paired.name}`),
    onStatus(status) {
      if (status.problem) terminal.warn(status.problem);
      for (const address of addressesOf(status)) terminal.print(`Listening on ${address}`);
    },
  });
  try {
    if (!server.claimHome())
      throw new UserError(`The app or another "cartwright serve" is running for ${home}. Use that, or close it first.`);
    await server.start();
    if (server.status.port === undefined) return 1;
    if (overrides.phones ?? phones) terminal.warn('Paired phones are let in from the local network, unencrypted.');
    if (flags.pair) await printInvitation(await server.invite(), terminal);
    runtime.readers.on('attached', ({ name }) => terminal.warn(`Reader: ${name}`));
    let told: string[] = [];
    runtime.readers.on('change', ({ hints }) => {
      for (const hint of hints) if (!told.includes(hint)) terminal.warn(hint);
      told = hints;
    });
    runtime.startWatching();
    void runtime.indexer.rescan();
    const signal = terminal.job.signal!;
    if (!signal.aborted) await once(signal, 'abort');
    return 0;
  } finally {
    await server.close();
    await runtime.close();
  }
}

export const serve: Command = {
  usage: { serve: 'Run the API, the readers and the inboxes, and keep the library current, with no window' },
  flags: {
    port: { type: 'number', initial: 0, about: 'The port, in place of the one in the settings; 0 is any free one' },
    lan: { type: 'switch', initial: false, about: 'Listen on the local network too, for those who have the key' },
    phones: { type: 'switch', initial: false, about: 'Listen on the local network for paired phones, in plain HTTP' },
    pair: { type: 'switch', initial: false, about: 'Print a QR code that pairs one phone' },
  },
  run,
};
