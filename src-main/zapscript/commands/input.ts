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

function keys({ stage, advanced, signal }: Call, names: string[]): Promise<void> {
  checkKeys(names, { speed: advanced.get('speed') });
  return stage.control(`press ${names.join(' ')}`, (controls) =>
    pressKeys(controls, names, { speed: advanced.get('speed'), signal }),
  );
}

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
      return call.stage.control(`insert ${count} for player ${player}`, (controls) =>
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
    run(call) {
      const { stage, advanced, signal } = call;
      const buttons = pressed(call);
      checkButtons(buttons, { speed: advanced.get('speed') });
      return stage.control(`press ${buttons.join(' ')} on the pad`, (controls) =>
        pressButtons(controls, buttons, { speed: advanced.get('speed'), signal }),
      );
    },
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
    run: (call) =>
      keys(
        call,
        pressed(call).map((key) => (/^\d+$/.test(key) ? keyOfCode(Number(key)) : key)),
      ),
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
      return call.stage.control(`tell the game to ${action.replaceAll('_', ' ')}`, (controls) => controls.act(action));
    },
  },
  screenshot: {
    summary: 'Save a picture of the game',
    example: '**screenshot',
    run: ({ stage }) => stage.control('take a screenshot', (controls) => controls.screenshot()),
  },
};
