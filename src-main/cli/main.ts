import manifest from '../../package.json' with { type: 'json' };
import { isCancelled, UserError } from '../base/index.ts';
import { nearest } from '../output-path/index.ts';
import { IndexLost, Services } from '../services.ts';
import { VERBS } from '../sorter/index.ts';
import { withholdSecrets } from '../store/index.ts';
import { parseArguments } from './arguments.ts';
import { CANCELLED_EXIT, type Command } from './command.ts';
import { tuneEngine } from './engine.ts';
import { commandHelp, mainHelp } from './help.ts';
import { history, resume, undo } from './history.ts';
import { askPassword } from './device.ts';
import { sort } from './sort.ts';
import { Terminal } from './terminal.ts';

/** Each is loaded when it is wanted, so that a sort does not pay for the others. */
const COMMANDS: Record<string, () => Promise<Command>> = {
  history: async () => history,
  undo: async () => undo,
  resume: async () => resume,
  library: async () => (await import('./library.ts')).library,
  zap: async () => (await import('./zap.ts')).zap,
  nfc: async () => (await import('./nfc.ts')).nfc,
  board: async () => (await import('./board/index.ts')).board,
  mister: async () => (await import('./mister/index.ts')).mister,
  mbc: async () => (await import('./mbc.ts')).mbc,
  script: async () => (await import('./script.ts')).script,
  serve: async () => (await import('./serve.ts')).serve,
  phones: async () => (await import('./phones.ts')).phones,
};

async function dispatch(argv: string[], services: Services, terminal: Terminal): Promise<number> {
  const [first = 'help', ...rest] = argv;
  const family = Object.hasOwn(COMMANDS, first) ? await COMMANDS[first]!() : undefined;
  const named = family?.narrow?.(rest) ?? family;
  if (first === 'help' || argv.includes('--help') || argv.includes('-h')) {
    terminal.print(
      named ? commandHelp(named) : mainHelp(await Promise.all(Object.values(COMMANDS).map((load) => load()))),
    );
    return 0;
  }
  if (first === '--version') {
    terminal.print(manifest.version);
    return 0;
  }
  const known = [...Object.keys(VERBS), ...Object.keys(COMMANDS)];
  if (!first.startsWith('-') && !known.includes(first)) {
    throw new UserError(`Unknown command "${first}". Did you mean "${nearest(first, known)}"?`);
  }
  if (!named) tuneEngine();
  services.misters.passwords.asker = (device, wasWrong) => askPassword(terminal, device, wasWrong);
  const command = named ?? sort;
  const context = { ...parseArguments(named ? rest : argv, command.flags), services, terminal };
  const code = await command.run(context).catch((thrown: unknown) => {
    const error = services.explained(thrown);
    // Only this command is sure to do no harm when it runs twice.
    if (error instanceof IndexLost && first === 'library') return command.run(context);
    throw error;
  });
  const { problem } = services.settings.load();
  if (problem) terminal.warn(`Your settings could not be read, so the defaults were used. ${problem}`);
  return code;
}

withholdSecrets();
const terminal = new Terminal();
let services: Services | undefined;
try {
  process.exitCode = await dispatch(process.argv.slice(2), (services = new Services()), terminal);
} catch (thrown) {
  const { message, stack } = thrown as Error;
  const isCancel = isCancelled(thrown);
  // The system's own errors name their file and cause. Anything else is a fault of ours, and needs its stack.
  const isExpected = thrown instanceof UserError || 'code' in (thrown as Error);
  terminal.warn(isCancel ? 'Cancelled.' : `cartwright: ${isExpected ? message : stack}`);
  process.exitCode = isCancel ? CANCELLED_EXIT : 1;
} finally {
  await services?.close();
}
