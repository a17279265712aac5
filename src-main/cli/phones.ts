import { UserError } from '../base/index.ts';
import { type Invitation, Phones } from '../server/index.ts';
import { JSON_FLAG } from './arguments.ts';
import type { Command, Context } from './command.ts';
import type { Terminal } from './terminal.ts';

const QUIET_ZONE = 2;

export async function printInvitation({ links, expires, isLocalOnly }: Invitation, terminal: Terminal): Promise<void> {
  const { renderUnicodeCompact } = await import('uqr');
  const minutes = Math.round((expires - Date.now()) / 60_000);
  terminal.print([renderUnicodeCompact(links[0]!, { border: QUIET_ZONE }), ...links].join('\n'));
  terminal.warn(
    isLocalOnly
      ? 'Only this computer can open that. For a phone, join a network and add --phones.'
      : `Scan that with a phone on the same network. It works once, within ${minutes} minutes.`,
  );
}

async function run({ services: { home }, terminal, flags, words }: Context): Promise<number> {
  const paired = new Phones(home);
  const [verb, name] = words;
  if (verb !== undefined && (verb !== 'remove' || words.length !== 2))
    throw new UserError('Write "cartwright phones", or "cartwright phones remove NAME".');
  const phones = name === undefined ? paired.all() : [paired.remove(name)];
  if (flags.json) terminal.json(phones);
  else if (verb) terminal.print(`Removed ${phones[0]!.name}.`);
  else if (phones.length === 0) terminal.warn('No phone is paired. "cartwright serve --phones --pair" pairs one.');
  else
    for (const one of phones)
      terminal.print(`${one.id}  ${new Date(one.paired).toISOString().slice(0, 10)}  ${one.name}`);
  return 0;
}

export const phones: Command = {
  usage: { phones: 'List the paired phones', 'phones remove NAME': 'Cut a phone off, by its name or id' },
  flags: JSON_FLAG,
  run,
};
