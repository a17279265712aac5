import { UserError } from '../files/index.ts';
import { nearest } from '../output-path/index.ts';
import { JSON_FLAG } from './arguments.ts';
import type { Command } from './command.ts';
import { addons } from './mister-addons.ts';
import { DEVICE_FLAGS } from './mister-device.ts';
import { add, list, remove, status, trust, use } from './mister-link.ts';
import { launch, shortcuts, stop } from './mister-play.ts';
import { saves } from './mister-saves.ts';
import { sync } from './mister-sync.ts';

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

export const mister: Command = {
  usage: Object.assign({}, ...all.map(({ usage }) => usage)),
  flags: Object.assign({ ...JSON_FLAG, ...DEVICE_FLAGS }, ...all.map(({ flags }) => flags)),
  run(context) {
    const [name = 'list', ...words] = context.words;
    if (!Object.hasOwn(SUBCOMMANDS, name))
      throw new UserError(
        `Unknown command "mister ${name}". Did you mean "mister ${nearest(name, Object.keys(SUBCOMMANDS))}"?`,
      );
    return SUBCOMMANDS[name]!.run({ ...context, words });
  },
};
