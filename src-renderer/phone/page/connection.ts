import { ref } from 'vue';

import type { PhoneCalls, PhoneNotification } from '../../../src-preload/contract.ts';
import { JsonRpcClient } from '../../../src-shared/json-rpc-client.ts';

const STORAGE_KEY = 'cartwright.key';
const NOT_PAIRED = 4001;
const PING_INTERVAL_MS = 1000;
/** Pings without an answer, after which the connection counts as lost. */
const MAX_MISSED_PINGS = 5;
const MAX_RETRY_DELAY_MS = 4000;

export const state = ref<'connecting' | 'open' | 'lost' | 'unpaired'>('connecting');
/** Why this phone is not paired, if there is more to say than that. */
export const refusal = ref('');

export class ConnectionLost extends Error {}

const notifications = new EventTarget();
let key = '';
let socket: WebSocket | undefined;
let client: JsonRpcClient | undefined;
let retry: ReturnType<typeof setTimeout> | undefined;
let missed = 0;
let failures = 0;

/** Stores the pairing key, or with no argument loads it. A browser may forbid storage; the page still keeps it. */
function syncKey(given?: string): void {
  key = given ?? key;
  try {
    if (given === undefined) key = localStorage.getItem(STORAGE_KEY) ?? key;
    else localStorage.setItem(STORAGE_KEY, given);
  } catch {
    return;
  }
}

function disconnect(): void {
  clearTimeout(retry);
  if (socket) socket.onmessage = socket.onclose = null;
  socket?.close();
  socket = undefined;
  client?.close(new ConnectionLost('The connection to Cartwright was lost.'));
}

function onLost(code?: number): void {
  disconnect();
  state.value = code === NOT_PAIRED ? 'unpaired' : 'lost';
  if (code === NOT_PAIRED) {
    refusal.value = 'This phone was removed in Cartwright.';
    syncKey('');
  } else retry = setTimeout(connect, Math.min(MAX_RETRY_DELAY_MS, 250 * 2 ** failures++));
}

function onMessage({ data }: MessageEvent<string>): void {
  missed = 0;
  failures = 0;
  state.value = 'open';
  if (data !== 'pong') client?.receive(data);
}

function connect(): void {
  disconnect();
  if (!key) return void (state.value = 'unpaired');
  if (state.value !== 'lost') state.value = 'connecting';
  missed = 0;
  socket = new WebSocket(`ws://${location.host}/phone/socket`, ['cartwright', key]);
  client = new JsonRpcClient({
    send: (text) => socket?.send(text),
    toError: (message) => new Error(message),
    onNotification: (method) => notifications.dispatchEvent(new Event(method)),
  });
  socket.onmessage = onMessage;
  socket.onclose = ({ code }) => onLost(code);
}

setInterval(() => {
  if (socket && ++missed > MAX_MISSED_PINGS) onLost();
  else if (socket?.readyState === WebSocket.OPEN) socket.send('ping');
}, PING_INTERVAL_MS);
document.addEventListener('visibilitychange', () => !document.hidden && state.value === 'lost' && connect());

async function pair(code: string): Promise<void> {
  const name = /iPhone|iPad|Android/.exec(navigator.userAgent)?.[0] ?? 'Phone';
  const headers = { 'content-type': 'application/json' };
  try {
    const response = await fetch('/phone/pair', { method: 'POST', headers, body: JSON.stringify({ code, name }) });
    if (response.ok) syncKey((await response.json()).key);
    else refusal.value = await response.text();
  } catch {
    refusal.value = 'Cartwright did not answer. Scan the code again.';
  }
}

/** Trades the code in the address for a key, if there is one, and connects. */
export async function pairAndConnect(): Promise<void> {
  const code = location.hash.slice(1);
  history.replaceState(null, '', location.pathname);
  syncKey();
  if (code) await pair(code);
  connect();
}

export async function call<M extends keyof PhoneCalls>(
  method: M,
  params: Parameters<PhoneCalls[M]>[0],
): Promise<ReturnType<PhoneCalls[M]>> {
  if (socket?.readyState !== WebSocket.OPEN) throw new ConnectionLost('Cartwright cannot be reached.');
  return client!.call(method, params);
}

export const onNotification = (name: PhoneNotification, listener: () => void): void =>
  notifications.addEventListener(name, listener);

/** Downloads a cover with the pairing key, which an `img` cannot send. */
export async function fetchCover(address: string, signal: AbortSignal): Promise<Blob | undefined> {
  const response = await fetch(address, { headers: { authorization: `Bearer ${key}` }, signal });
  return response.ok ? response.blob() : undefined;
}
