import { UserError } from '../../base/index.ts';
import type { WebRequest } from '../script-host.ts';
import { type Call, type Commands, queryOf, required, wholeNumber } from './command.ts';
import { stop } from './launch.ts';

const MAX_DELAY_MS = 3_600_000;

/** Splits at spaces outside quotes. An expression's value is never split, nor are its quotes read. */
export function wordsOf({ name, pieces }: Call): string[] {
  const words: string[] = [];
  let word: string | undefined;
  let quote = '';
  for (const { text, isValue } of pieces) {
    if (isValue) word = (word ?? '') + text;
    for (const letter of isValue ? '' : text) {
      if (letter === quote) quote = '';
      else if (!quote && (letter === '"' || letter === "'")) {
        quote = letter;
        word = word ?? '';
      } else if (quote || !/\s/.test(letter)) word = (word ?? '') + letter;
      else if (word !== undefined) {
        words.push(word);
        word = undefined;
      }
    }
  }
  if (quote) throw new UserError(`${name}: a ${quote} is never closed.`);
  return word === undefined ? words : [...words, word];
}

async function send(call: Call, request: WebRequest): Promise<void> {
  call.meanwhile((await call.host.request(request, call.signal)).answered);
}

function post(call: Call): Promise<void> {
  const all = required(call, 'an address, a content type and a body') + queryOf(call, []);
  // A bare comma or question mark is part of the body or the address, and the parser has split at it.
  const isSplit = call.args.length > 3 || all !== call.whole;
  const [url = '', type, ...body] = isSplit ? all.split(',') : call.args;
  if (!type?.trim()) throw new UserError('http.post needs a content type after its address, such as text/plain.');
  return send(call, { method: 'POST', url: url.trim(), type: type.trim(), body: body.join(',') });
}

export const UTILITY_COMMANDS: Commands = {
  stop: { summary: 'Leave the game', example: '**stop', run: stop },
  delay: {
    summary: 'Wait some milliseconds, or with “media_ready” until the game runs',
    example: '**delay:500',
    run: (call) =>
      call.whole === 'media_ready'
        ? call.host.control('wait until the game runs', (controls) => controls.ready())
        : call.host.wait(wholeNumber(call, 0, MAX_DELAY_MS), call.signal),
  },
  'ui.notice': {
    summary: 'Show a message on the screen',
    example: '**ui.notice:Have fun',
    run: (call) => void call.host.notice(required(call, 'a message') + queryOf(call, [])),
  },
  echo: {
    summary: "Write a message to the token's history",
    example: '**echo:Played on [[platform]]',
    run: ({ host, args }) => void host.log(args.join(', ')),
  },
  evaluate: {
    summary: 'Run its argument as a script',
    example: '**evaluate:"**launch.random:[[media_playing ? active_media.system_id : `all`]]"',
    run: (call) => call.run(required(call, 'a script')),
  },
  'http.get': {
    summary: 'Call a web address that you have allowed',
    example: '**http.get:https://example.com/hook',
    aliases: ['get'],
    run: (call) => send(call, { method: 'GET', url: required(call, 'an address') + queryOf(call, []) }),
  },
  'http.post': {
    summary: 'Send something to a web address that you have allowed',
    example: '**http.post:https://example.com/hook,text/plain,Hello',
    run: post,
  },
  write: {
    summary: 'Write a text to the next tag',
    example: '**write:[[media_playing ? active_media.path : "**stop"]]',
    isLocalOnly: true,
    run: (call) => call.host.write(required(call, 'a text'), call.signal),
  },
  execute: {
    summary: 'Run a program that you have allowed',
    example: '**execute:notify-send "Game started"',
    aliases: ['shell', 'command'],
    isLocalOnly: true,
    run(call) {
      required(call, 'a program');
      return call.host.execute(wordsOf(call), call.signal);
    },
  },
};
