import { ref } from 'vue';

import type { PhoneCalls, PhoneNews } from '../../../src-preload/contract.ts';

const KEY = 'cartwright.key';
const NOT_PAIRED = 4001;
const BEAT_MS = 1000;
/** Beats without an answer, after which the connection counts as lost. */
const MOST_MISSED = 5;
const LONGEST_WAIT_MS = 4000;

export const state = ref<'connecting' | 'open' | 'lost' | 'unpaired'>('connecting');
/** Why this phone is not paired, if there is more to say than that. */
export const refusal = ref('');

export class Lost extends Error {}

const waiting = new Map<number, { resolve(result: never): void; reject(error: Error): void }>();
const news = new EventTarget();
let key = '';
let socket: WebSocket | undefined;
let retry: ReturnType<typeof setTimeout> | undefined;
let lastId = 0;
let missed = 0;
let failures = 0;

/** A browser may forbid storage. The key then lasts as long as the page. */
function keep(given?: string): void {
  key = given ?? key;
  try {
    if (given === undefined) key = localStorage.getItem(KEY) ?? key;
    else localStorage.setItem(KEY, given);
  } catch {
    return;
  }
}

function hangUp(): void {
  clearTimeout(retry);
  if (socket) socket.onmessage = socket.onclose = null;
  socket?.close();
  socket = undefined;
  for (const { reject } of waiting.values()) reject(new Lost('The connection to Cartwright was lost.'));
  waiting.clear();
}

function lose(code?: number): void {
  hangUp();
  state.value = code === NOT_PAIRED ? 'unpaired' : 'lost';
  if (code !== NOT_PAIRED) return void (retry = setTimeout(connect, Math.min(LONGEST_WAIT_MS, 250 * 2 ** failures++)));
  refusal.value = 'This phone was removed in Cartwright.';
  keep('');
}

function hear({ data }: MessageEvent<string>): void {
  missed = 0;
  failures = 0;
  state.value = 'open';
  if (data === 'pong') return;
  const { id, method, result, error } = JSON.parse(data);
  if (method) news.dispatchEvent(new Event(method));
  else if (error) waiting.get(id)?.reject(new Error(error.message));
  else waiting.get(id)?.resolve(result as never);
  waiting.delete(id);
}

function connect(): void {
  hangUp();
  if (!key) return void (state.value = 'unpaired');
  if (state.value !== 'lost') state.value = 'connecting';
  missed = 0;
  socket = new WebSocket(`ws://${location.host}/phone/socket`, ['cartwright', key]);
  socket.onmessage = hear;
  socket.onclose = ({ code }) => lose(code);
}

setInterval(() => {
  if (socket && ++missed > MOST_MISSED) lose();
  else if (socket?.readyState === WebSocket.OPEN) socket.send('ping');
}, BEAT_MS);
document.addEventListener('visibilitychange', () => !document.hidden && state.value === 'lost' && connect());

async function pair(code: string): Promise<void> {
  const name = /iPhone|iPad|Android/.exec(navigator.userAgent)?.[0] ?? 'Phone';
  const headers = { 'content-type': 'application/json' };
  try {
    const response = await fetch('/phone/pair', { method: 'POST', headers, body: JSON.stringify({ code, name }) });
    if (response.ok) keep((await response.json()).key);
    else refusal.value = await response.text();
  } catch {
    refusal.value = 'Cartwright did not answer. Scan the code again.';
  }
}

/** Trades the code in the address for a key, if there is one, and connects. */
export async function begin(): Promise<void> {
  const code = location.hash.slice(1);
  history.replaceState(null, '', location.pathname);
  keep();
  if (code) await pair(code);
  connect();
}

export function call<M extends keyof PhoneCalls>(
  method: M,
  params: Parameters<PhoneCalls[M]>[0],
): Promise<ReturnType<PhoneCalls[M]>> {
  return new Promise((resolve, reject) => {
    if (socket?.readyState !== WebSocket.OPEN) throw new Lost('Cartwright cannot be reached.');
    waiting.set(++lastId, { resolve, reject });
    socket.send(JSON.stringify({ jsonrpc: '2.0', id: lastId, method, params }));
  });
}

export const onNews = (name: PhoneNews, listener: () => void): void => news.addEventListener(name, listener);

/** An `img` cannot send the key by itself. */
export async function fetchCover(address: string, signal: AbortSignal): Promise<Blob | undefined> {
  const response = await fetch(address, { headers: { authorization: `Bearer ${key}` }, signal });
  return response.ok ? response.blob() : undefined;
}
