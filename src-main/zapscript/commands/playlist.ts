import { UserError } from '../../base/index.ts';
import { inlinePlaylist, nameOfScript, type Playlist } from '../playlists/model.ts';
import { type Call, choice, type Commands, refuseBackground, required, wholeNumber } from './command.ts';
import { stop } from './launch.ts';

const LOAD_ARGUMENTS = ['mode', 'repeat', 'slot'];

async function sourceOf(call: Call): Promise<Playlist> {
  const source = required(call, 'a folder, a .pls file or JSON');
  return source.startsWith('{') ? inlinePlaylist(source) : call.host.readPlaylist(source);
}

async function load(call: Call, keepsPlace = false): Promise<void> {
  const isShuffled = choice(call, 'mode', ['shuffle']) === 'shuffle';
  choice(call, 'repeat', ['off', 'all', 'one']);
  refuseBackground(call);
  const playlist = await sourceOf(call);
  if (!keepsPlace || !call.memory.queue.holds(playlist))
    call.memory.queue.load(playlist, { isShuffled, isRemote: call.isRemote });
}

/** Moves to an item and runs it. The position changes even if that fails, so "next" gets past a missing game. */
function play(call: Call, to: (position: number, length: number) => number): Promise<void> {
  refuseBackground(call);
  const { queue } = call.memory;
  const { position, items } = queue.required();
  return call.run(queue.moveTo(to(position, items.length)).script, queue.required().isRemote);
}

async function open(call: Call): Promise<void> {
  if (call.whole !== '') await load(call, true);
  const { queue } = call.memory;
  const { name, items, position } = queue.required();
  const picker = { title: name, items: items.map((item) => item.name), selected: position };
  const picked = await call.host.pick(picker, call.signal);
  if (picked !== undefined && queue.current?.items === items) await play(call, () => picked);
}

async function pickOne(call: Call): Promise<void> {
  const { name, items } =
    call.args.length > 1
      ? { name: 'Choose', items: call.args.map((script) => ({ name: nameOfScript(script), script })) }
      : await sourceOf(call);
  const picker = { title: call.advanced.get('name') || name, items: items.map((item) => item.name), selected: 0 };
  const picked = await call.host.pick(picker, call.signal);
  if (picked !== undefined) await call.run(items[picked]!.script);
}

export const PLAYLIST_COMMANDS: Commands = {
  'playlist.play': {
    summary: 'Load a playlist and start it, or go on with the one that is loaded',
    example: '**playlist.play:Party.pls?mode=shuffle',
    advanced: LOAD_ARGUMENTS,
    async run(call) {
      if (call.whole !== '') await load(call);
      await play(call, (position) => position);
    },
  },
  'playlist.load': {
    summary: 'Load a playlist without starting it',
    example: '**playlist.load:Party.pls',
    advanced: LOAD_ARGUMENTS,
    run: (call) => load(call),
  },
  'playlist.open': {
    summary: 'Choose from a playlist on the screen',
    example: '**playlist.open:Party.pls',
    advanced: LOAD_ARGUMENTS,
    run: open,
  },
  'playlist.next': {
    summary: "Start the playlist's next item",
    example: '**playlist.next',
    run: (call) => play(call, (position, length) => (position + 1) % length),
  },
  'playlist.previous': {
    summary: "Start the playlist's previous item",
    example: '**playlist.previous',
    run: (call) => play(call, (position, length) => (position + length - 1) % length),
  },
  'playlist.goto': {
    summary: 'Start the item with this number',
    example: '**playlist.goto:1',
    run: (call) => play(call, (_, length) => wholeNumber(call, 1, length) - 1),
  },
  'playlist.pause': {
    summary: 'Leave the game, and keep the place in the playlist',
    example: '**playlist.pause',
    run(call) {
      refuseBackground(call);
      call.memory.queue.required();
      return stop(call);
    },
  },
  'playlist.stop': {
    summary: 'Leave the game, and forget the playlist',
    example: '**playlist.stop',
    run(call) {
      refuseBackground(call);
      if (!call.memory.queue.current) throw new UserError('No playlist is loaded, so there is none to stop.');
      call.memory.queue.clear();
      return stop(call);
    },
  },
  'ui.picker': {
    summary: 'Offer some scripts on the screen, and run the one chosen',
    example: '**ui.picker:"@NES/Some Game","**launch.random:all"',
    advanced: ['name'],
    run: pickOne,
  },
};
