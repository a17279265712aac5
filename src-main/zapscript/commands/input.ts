import { UserError } from '../../base/index.ts';
import {
  checkButtons,
  checkKeys,
  INPUT_LIMITS,
  insertCoins,
  keyOfCode,
  pressButtons,
  pressKeys,
} from '../input/index.ts';
import { type Call, type CommandKind, type Commands, refuseBackground, wholeNumber } from './command.ts';

function keys({ host, advanced, signal }: Call, names: string[]): Promise<void> {
  const options = { speed: advanced.get('speed'), signal };
  checkKeys(names, options);
  return host.control(`press ${names.join(' ')}`, (controls) => pressKeys(controls, names, options));
}

function buttons({ host, advanced, signal }: Call, names: string[]): Promise<void> {
  const options = { speed: advanced.get('speed'), signal };
  checkButtons(names, options);
  return host.control(`press ${names.join(' ')} on the pad`, (controls) => pressButtons(controls, names, options));
}

const keyName = (key: string): string => (/^\d+$/.test(key) ? keyOfCode(Number(key)) : key);

function pressed({ name, args }: Call): string[] {
  if (args.length === 0) throw new UserError(`${name} needs what to press after a colon.`);
  return args;
}

const coins = (player: number): [string, CommandKind] => [
  `input.coinp${player}`,
  {
    summary: `Insert coins for player ${player}`,
    example: `**input.coinp${player}:1`,
    aliases: player <= 2 ? [`coinp${player}`] : [],
    isLocalOnly: true,
    run(call) {
      const count = wholeNumber(call, 0, INPUT_LIMITS.coins, 1);
      return call.host.control(`insert ${count} for player ${player}`, (controls) =>
        insertCoins(controls, player, count, { signal: call.signal }),
      );
    },
  },
];

export const INPUT_COMMANDS: Commands = {
  'input.gamepad': {
    summary: "Press the pad's buttons in the game",
    example: '**input.gamepad:^^VV<><>BA{start}',
    advanced: ['speed'],
    isLocalOnly: true,
    run: (call) => buttons(call, pressed(call)),
  },
  'input.keyboard': {
    summary: 'Press keys in the game',
    example: '**input.keyboard:{f12}',
    advanced: ['speed'],
    isLocalOnly: true,
    run: (call) => keys(call, pressed(call)),
  },
  'input.key': {
    summary: 'Press one key, by its Linux key code',
    example: '**input.key:88',
    aliases: ['key'],
    isLocalOnly: true,
    run: (call) => keys(call, pressed(call).map(keyName)),
  },
  'input.text': {
    summary: 'Type a text in the game',
    example: '**input.text:hello',
    isLocalOnly: true,
    run: (call) => keys(call, pressed(call)),
  },
  ...Object.fromEntries([1, 2, 3, 4].map(coins)),
  control: {
    summary: 'Pause, reset, save or load the game',
    example: '**control:toggle_pause',
    run(call) {
      refuseBackground(call);
      const action = pressed(call)[0]!.toLowerCase();
      return call.host.control(`tell the game to ${action.replaceAll('_', ' ')}`, (controls) => controls.act(action));
    },
  },
  screenshot: {
    summary: 'Save a picture of the game',
    example: '**screenshot',
    run: ({ host }) => host.control('take a screenshot', (controls) => controls.screenshot()),
  },
};
