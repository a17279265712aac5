import { UserError } from '../../base/index.ts';
import { scriptPath } from '../../mister/index.ts';
import type { MisterCommand } from '../script-host.ts';
import { type Call, choice, type Commands, queryOf, required, wholeNumber } from './command.ts';
import { wordsOf } from './utilities.ts';

async function sendToMister(call: Call, command: MisterCommand): Promise<void> {
  if (!call.host.hasMister())
    throw new UserError(`${call.name} is for a MiSTer, and none is set up. Add yours on the MiSTer screen.`);
  if (command.kind === 'core' || command.kind === 'mgl') call.takeOver();
  await call.host.mister(command, call.signal);
}

export const MISTER_COMMANDS: Commands = {
  'mister.core': {
    summary: 'Start a core on the MiSTer',
    example: '**mister.core:_Console/SNES',
    run: (call) => sendToMister(call, { kind: 'core', rbf: required(call, 'a core') }),
  },
  'mister.ini': {
    summary: 'Switch the MiSTer to another of its ini files',
    example: '**mister.ini:2',
    aliases: ['ini'],
    run: (call) => sendToMister(call, { kind: 'ini', number: wholeNumber(call, 1, 4) }),
  },
  'mister.script': {
    summary: "Run a script of the MiSTer's Scripts folder that you have allowed",
    example: '**mister.script:update_all.sh',
    advanced: ['hidden'],
    isLocalOnly: true,
    run(call) {
      required(call, 'a script');
      const words = wordsOf(call);
      scriptPath(words[0] ?? '');
      const hidden = choice(call, 'hidden', ['yes', 'true', 'no', 'false']);
      return sendToMister(call, { kind: 'script', words, isHidden: hidden === 'yes' || hidden === 'true' });
    },
  },
  'mister.mgl': {
    summary: 'Load an MGL on the MiSTer',
    example: '**mister.mgl:<rbf>_Console/SNES</rbf>',
    run(call) {
      const command = required(call, 'the text of an MGL') + queryOf(call, []);
      const rbf = /<rbf>([^<]+)<\/rbf>/i.exec(command)?.[1]?.trim();
      if (!rbf) throw new UserError('mister.mgl needs a core, as in <rbf>_Console/SNES</rbf>.');
      // Outside this element the MiSTer ignores every file.
      const isWhole = /<mistergamedescription[\s>]/i.test(command);
      const text = isWhole ? command : `<mistergamedescription>${command}</mistergamedescription>`;
      return sendToMister(call, { kind: 'mgl', rbf, text: `${text}\n` });
    },
  },
};
