import { UserError } from '../../base/index.ts';
import { nearest } from '../../output-path/index.ts';
import { JSON_FLAG, parseArguments } from '../arguments.ts';
import type { Command } from '../command.ts';
import { addons } from './addons.ts';
import { DEVICE_FLAGS } from '../device.ts';
import { add, list, remove, status, trust, use } from './link.ts';
import { launch, shortcuts, stop } from './play.ts';
import { saves } from './saves.ts';
import { sync } from './sync.ts';

/** Each gets the words after its own name, and `--json`, `--device` and `--card` besides its own flags. */
const SUBCOMMANDS: Record<string, Command> = {
  add,
  addons,
  list,
  status,
  use,
  trust,
  remove,
  saves,
  sync,
  launch,
  stop,
  shortcuts,
};

const all = Object.values(SUBCOMMANDS);

const COMMON_FLAGS = { ...JSON_FLAG, ...DEVICE_FLAGS };
const ALL_FLAGS: Command['flags'] = Object.assign({ ...COMMON_FLAGS }, ...all.map(({ flags }) => flags));

export const mister: Command = {
  usage: Object.assign({}, ...all.map(({ usage }) => usage)),
  flags: COMMON_FLAGS,
  narrow(argv) {
    const given = argv.filter((word) => word !== '--help' && word !== '-h');
    const [name] = parseArguments(given, ALL_FLAGS).words;
    if (name === undefined) return undefined;
    if (!Object.hasOwn(SUBCOMMANDS, name))
      throw new UserError(
        `Unknown command "mister ${name}". Did you mean "mister ${nearest(name, Object.keys(SUBCOMMANDS))}"?`,
      );
    const { usage, flags, run } = SUBCOMMANDS[name]!;
    return {
      usage,
      flags: { ...flags, ...COMMON_FLAGS },
      run: (context) => run({ ...context, words: context.words.slice(1) }),
    };
  },
  run: list.run,
};
