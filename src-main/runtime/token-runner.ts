import { isCancelled, UserError } from '../base/index.ts';
import type { PlaySession } from '../launch/index.ts';
import {
  type DryRun,
  dryRun,
  type LoadedPlaylist,
  MAX_SCRIPT_BYTES,
  PlaylistQueue,
  Runner,
  type Token,
  type TokenRecord,
} from '../zapscript/index.ts';
import type { ScannedToken } from './model.ts';
import type { Runtime } from './runtime.ts';
import { readOnlyScriptHost, scriptHost } from './script-host.ts';

const MAX_TOKENS_A_SECOND = 50;
/** How long closing waits for scripts to end. A request that has been sent is not waited for. */
const CLOSE_TIMEOUT_MS = 500;

export interface TokenOptions {
  /** Called if the token has a script, of its own or by a mapping. */
  onStart?(): void;
  onLaunch?(session: PlaySession): void;
  /** Why a tag's message could not be read. */
  damage?: string;
}

/** Looks up tokens' mappings, runs their scripts, and writes their history. */
export class TokenRunner {
  last?: ScannedToken;
  readonly #runtime: Runtime;
  readonly #runner = new Runner({ queue: new PlaylistQueue((playlist) => this.#runtime.emit('playlist', playlist)) });
  readonly #running = new Set<Promise<unknown>>();
  #recentTimes: number[] = [];
  #isClosed = false;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
  }

  get playlist(): LoadedPlaylist | undefined {
    return this.#runner.memory.queue.current;
  }

  /**
   * Runs a token, or what it is mapped to, and gives its line of the history when it has ended. A failure is in that,
   * and the user is told of it. Only a token past a limit throws, and it does so at once.
   */
  run(given: Partial<Token>, options: TokenOptions = {}): Promise<TokenRecord> {
    const { type = '', uid = '', text = '', data = '', readerId } = given;
    const token = { type, uid, text, data, readerId, time: Date.now() };
    if ([type, uid, text, data].some(({ length }) => length > MAX_SCRIPT_BYTES))
      throw new UserError(`Refused: a token may have at most ${MAX_SCRIPT_BYTES} characters.`);
    this.#recentTimes = this.#recentTimes.filter((time) => performance.now() - time < 1000);
    if (this.#recentTimes.length >= MAX_TOKENS_A_SECOND)
      throw new UserError(`Refused: more than ${MAX_TOKENS_A_SECOND} tokens in a second.`);
    if (this.#isClosed) throw new UserError('Cartwright is closing.', { errorCode: 'CLOSING' });
    this.#recentTimes.push(performance.now());
    const running = this.#run(token, options).finally(() => this.#running.delete(running));
    this.#running.add(running);
    return running;
  }

  /** Tells what a script would do now. With `mapped`, it is first looked up as a token's text. */
  async dryRun(text: string, { mapped = false } = {}): Promise<DryRun> {
    const script = mapped ? await this.#mapped({ type: '', uid: '', text, data: '' }) : undefined;
    return dryRun(script ?? text, readOnlyScriptHost(this.#runtime), this.#runner.memory);
  }

  cancelAll(): void {
    this.#runner.cancelAll();
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    this.cancelAll();
    const timeout = new Promise((resolve) => setTimeout(resolve, CLOSE_TIMEOUT_MS).unref());
    await Promise.race([Promise.all(this.#running), timeout]);
  }

  async #mapped(token: Token): Promise<string | undefined> {
    const { script, problems } = await this.#runtime.call('mapToken', token);
    for (const problem of problems) this.#runtime.ui.notice(problem, true);
    return script;
  }

  async #run(token: ScannedToken, { onStart, onLaunch, damage }: TokenOptions): Promise<TokenRecord> {
    const runtime = this.#runtime;
    const record: TokenRecord = { ...token, log: [] };
    let isUnknown = false;
    this.last = token;
    runtime.emit('token', token);
    try {
      record.mapped = await this.#mapped(token);
      isUnknown = record.mapped === undefined && token.text.trim() === '';
      if (isUnknown && damage) throw new UserError(`The tag ${token.uid} cannot be read: ${damage}`);
      if (isUnknown)
        throw new UserError(`The token ${token.uid || token.data} holds no script, and no mapping knows it.`);
      // `cancelAll` has not reached a token whose mapping was still being looked up.
      if (this.#isClosed) throw new UserError('Cartwright is closing.', { errorCode: 'CLOSING' });
      onStart?.();
      await this.#runner.run(record.mapped ?? token.text, scriptHost(runtime, record, onLaunch));
    } catch (error) {
      if (isCancelled(error)) record.isStopped = true;
      record.problem = record.isStopped ? 'It was stopped before its end.' : (error as Error).message;
      // The window offers to map a reader's unknown token, which says as much.
      const isOffered = isUnknown && !damage && !!token.readerId && runtime.ui.hasWindow;
      if (!record.isStopped && !isOffered && !this.#isClosed) runtime.ui.notice(record.problem, true);
    }
    if (this.#isClosed) return record;
    await runtime.call('recordToken', record).catch(({ message }: Error) => runtime.ui.notice(message, true));
    runtime.emit('tokenRan', record);
    return record;
  }
}
