import { EventEmitter } from 'node:events';

import { UserError } from '../base/index.ts';
import {
  commandLauncher,
  type Launcher,
  LaunchService,
  misterLauncher,
  retroArchLaunchers,
  type PlaySession,
  steamLauncher,
} from '../launch/index.ts';
import type { Playable } from '../library/index.ts';
import { Misters } from '../mister/index.ts';
import { driversFor, Readers } from '../nfc/index.ts';
import { type Settings, SettingsFile } from '../settings/index.ts';
import { onIndexLost } from '../store/index.ts';
import {
  type LoadedPlaylist,
  MAX_SCRIPT_BYTES,
  PlaylistQueue,
  type DryRun,
  dryRun,
  Runner,
  type Token,
  type TokenRecord,
} from '../zapscript/index.ts';
import { Indexer } from './indexer.ts';
import type { UserInterface, ScriptServices, ScannedToken } from './model.ts';
import { OnMister } from './on-mister.ts';
import { type Prompt, Prompts } from './prompts.ts';
import { stageFor, surroundingsOf } from './script-host.ts';
import { type Tapped, TapHandler } from './tap-handler.ts';
import { type StationThread, stationThread } from './thread.ts';

const MOST_TOKENS_A_SECOND = 50;

interface RunWatch {
  /** It has a script, of its own or by a mapping. */
  onStart?(): void;
  onLaunch?(session: PlaySession): void;
  /** Why a tag's message could not be read. */
  damage?: string;
}

export interface RuntimeEvents {
  tapped: [Tapped];
  session: [now: PlaySession | undefined, before: PlaySession | undefined];
  /** A token is about to run. */
  token: [ScannedToken];
  /** It has run, and is in the history. */
  tokenRan: [TokenRecord];
  playlist: [LoadedPlaylist | undefined];
  prompt: [Prompt | undefined];
  /** Someone has pressed a key or a button in the window. */
  pressed: [];
  indexing: [boolean];
  libraryChanged: [];
  settings: [Settings];
}

/** What stays running in the app and in `cartwright serve`: the index, the game in front, and the scripts. */
export class Runtime extends EventEmitter<RuntimeEvents> implements ScriptServices {
  readonly home: string;
  readonly front: UserInterface;
  readonly settings: SettingsFile;
  /** Answers questions at once. */
  readonly desk: StationThread;
  readonly indexer: Indexer;
  readonly launches: LaunchService;
  readonly prompts = new Prompts((prompt) => this.emit('prompt', prompt));
  readonly misters: Misters;
  readonly onMister: OnMister = new OnMister(this);
  readonly readers = new Readers();
  lastToken?: ScannedToken;
  readonly #tapping: TapHandler;
  readonly #stopHearing: () => void;
  #usesReaders = false;
  readonly #runner = new Runner({ queue: new PlaylistQueue((playlist) => this.emit('playlist', playlist)) });
  readonly #running = new Set<Promise<unknown>>();
  #recent: number[] = [];
  #isClosing = false;
  #gameChoices: string;

  constructor(home: string, front: UserInterface) {
    super();
    this.home = home;
    this.front = front;
    this.settings = new SettingsFile(home);
    this.#gameChoices = JSON.stringify(this.settings.load().settings.emulators.games);
    this.misters = new Misters(home);
    this.misters.passwords.share();
    this.desk = stationThread(home);
    this.indexer = new Indexer(() => stationThread(home), {
      onBusy: (busy) => this.emit('indexing', busy),
      onChange: () => {
        this.emit('libraryChanged');
        this.#tellOfMovedChoices();
      },
      onProblem: (what, { message }) => this.#isClosing || front.notice(`${what} ${message}`, true),
    });
    this.#stopHearing = onIndexLost(home, () => {
      front.notice("The library's index was damaged, and is being made again.", false);
      void this.indexer.rescan().then(() => this.emit('libraryChanged'));
    });
    let before: PlaySession | undefined;
    this.launches = new LaunchService({
      launchers: () => this.launchers(),
      choices: () => this.settings.load().settings.emulators,
      recordPlay: (play) => this.desk.call('recordPlay', play),
      onNotice: (text, isProblem) => this.#isClosing || front.notice(text, isProblem),
      onSession: (session) => {
        this.emit('session', session, before);
        before = session;
        this.#tellOfMovedChoices();
      },
    });
    this.readers.on('problem', (problem) => front.notice(problem, true));
    this.#tapping = new TapHandler(this.readers, {
      settings: () => this.settings.load().settings.readers,
      session: () => this.launches.session,
      run: (token, watch) => this.run(token, watch),
      stop: () => this.stop(),
      onTapped: (tapped) => this.emit('tapped', tapped),
      onProblem: (problem) => front.notice(problem, true),
    });
  }

  /** Opens the readers that the settings name, from now on. */
  useReaders(): void {
    if (this.#usesReaders) return;
    this.#usesReaders = true;
    const follow = ({ readers }: Settings): void => void (this.#isClosing || this.readers.drive(driversFor(readers)));
    this.on('settings', follow);
    follow(this.settings.load().settings);
  }

  get playlist(): LoadedPlaylist | undefined {
    return this.#runner.memory.queue.current;
  }

  /** Best first. */
  async launchers(): Promise<Launcher[]> {
    const { emulators, fullScreen } = this.settings.load().settings;
    const { openUrl, launchers } = this.front;
    const retroArch = await this.desk.call('findRetroArch', emulators.retroarch);
    const unpack = (game: Playable): Promise<string> => this.desk.call('unpackGame', game);
    return [
      steamLauncher(openUrl),
      ...launchers,
      ...(retroArch ? retroArchLaunchers(retroArch, fullScreen, this.home) : []),
      ...emulators.commands.map((command) => commandLauncher(command, unpack, openUrl)),
      ...(this.onMister.isSetUp() ? [misterLauncher(this.onMister)] : []),
    ];
  }

  /**
   * Runs a token, or what it is mapped to, and gives its line of the history when it has ended. A failure is in that,
   * and the front is told of it. Only a token past a limit throws, and it does so at once.
   */
  run(given: Partial<Token>, watch: RunWatch = {}): Promise<TokenRecord> {
    const { type = '', uid = '', text = '', data = '', readerId } = given;
    const token = { type, uid, text, data, readerId, time: Date.now() };
    if ([type, uid, text, data].some(({ length }) => length > MAX_SCRIPT_BYTES))
      throw new UserError(`Refused: a token may have at most ${MAX_SCRIPT_BYTES} characters.`);
    this.#recent = this.#recent.filter((time) => performance.now() - time < 1000);
    if (this.#recent.length >= MOST_TOKENS_A_SECOND)
      throw new UserError(`Refused: more than ${MOST_TOKENS_A_SECOND} tokens in a second.`);
    if (this.#isClosing) throw new UserError('Cartwright is closing.');
    this.#recent.push(performance.now());
    const running = this.#run(token, watch).finally(() => this.#running.delete(running));
    this.#running.add(running);
    return running;
  }

  /** What a script would do now. With `mapped`, it is first looked up as a token's text. */
  async dryRun(text: string, { mapped = false } = {}): Promise<DryRun> {
    const found = mapped ? await this.desk.call('mapToken', { type: '', uid: '', text, data: '' }) : undefined;
    for (const problem of found?.problems ?? []) this.front.notice(problem, true);
    return dryRun(found?.script ?? text, surroundingsOf(this), this.#runner.memory);
  }

  /** Ends the game in front, and the scripts that are still running. */
  stop(): Promise<void> {
    this.#runner.cancelAll();
    this.onMister.cancel();
    return this.launches.stop();
  }

  /** Saves what differs from `before`, and so keeps what the command line has changed since that was read. */
  async saveSettings(after: Settings, before = this.settings.load().settings): Promise<void> {
    this.emit('settings', (await this.desk.call('saveSettings', { before, after })) ?? after);
  }

  /** The built-in player has to save. Another program goes on without us. */
  async close(): Promise<void> {
    this.#isClosing = true;
    this.#stopHearing();
    this.#runner.cancelAll();
    this.onMister.cancel();
    await this.readers.close();
    this.#tapping.close();
    if (this.launches.session?.kind === 'builtin') await this.launches.stop();
    // A request that has been sent is not waited for.
    await Promise.race([Promise.all(this.#running), new Promise((resolve) => setTimeout(resolve, 500).unref())]);
    await this.launches.letGo();
    this.misters.close();
    await Promise.all([this.indexer.close(), this.desk.close(), this.onMister.close()]);
  }

  /** The library moves a game's choice of emulator when the game gets a new key, and the window holds the old settings. */
  #tellOfMovedChoices(): void {
    const { settings, problem } = this.settings.load();
    const choices = JSON.stringify(settings.emulators.games);
    if (problem || choices === this.#gameChoices) return;
    this.#gameChoices = choices;
    this.emit('settings', settings);
  }

  async #run(token: ScannedToken, { onStart, onLaunch, damage }: RunWatch): Promise<TokenRecord> {
    const record: TokenRecord = { ...token, log: [] };
    let isUnknown = false;
    this.lastToken = token;
    this.emit('token', token);
    try {
      const { script, problems } = await this.desk.call('mapToken', token);
      for (const problem of problems) this.front.notice(problem, true);
      record.mapped = script;
      isUnknown = script === undefined && token.text.trim() === '';
      if (isUnknown)
        throw new UserError(
          damage
            ? `The tag ${token.uid} cannot be read: ${damage}`
            : `The token ${token.uid || token.data} holds no script, and no mapping knows it.`,
        );
      onStart?.();
      await this.#runner.run(script ?? token.text, stageFor(this, record, onLaunch));
    } catch (error) {
      const isCancel = (error as Error).name === 'Cancelled';
      if (isCancel) record.isStopped = true;
      record.problem = isCancel ? 'It was stopped before its end.' : (error as Error).message;
      // The window offers to map a reader's unknown token, which says as much.
      const isOffered = isUnknown && !damage && !!token.readerId && this.front.hasWindow;
      if (!isCancel && !isOffered && !this.#isClosing) this.front.notice(record.problem, true);
    }
    if (this.#isClosing) return record;
    await this.desk.call('recordToken', record).catch(({ message }: Error) => this.front.notice(message, true));
    this.emit('tokenRan', record);
    return record;
  }
}
