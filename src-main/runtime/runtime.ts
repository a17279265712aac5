import { EventEmitter } from 'node:events';
import fs from 'node:fs';

import { Cancelled } from '../base/index.ts';
import { Inboxes } from '../inbox/index.ts';
import {
  commandLauncher,
  type Launcher,
  LaunchService,
  misterLauncher,
  type PlaySession,
  retroArchLaunchers,
  steamLauncher,
} from '../launch/index.ts';
import type { Playable } from '../library/index.ts';
import { Misters } from '../mister/index.ts';
import { driversFor, Readers } from '../nfc/index.ts';
import { type Change, type OperationEvent, type OperationName, operations } from '../operations/index.ts';
import { type Settings, SettingsFile } from '../settings/index.ts';
import { onIndexLost } from '../store/index.ts';
import { Dispatcher } from './dispatcher.ts';
import { Indexer } from './indexer.ts';
import type { JobQueue } from './job-queue.ts';
import { openLog } from './log.ts';
import type { RuntimeEvents, UserInterface } from './model.ts';
import { OnMister } from './on-mister.ts';
import { Prompts } from './prompts.ts';
import { TapHandler } from './tap-handler.ts';
import { TokenRunner } from './token-runner.ts';

const SETTINGS_POLL_MS = 1000;

/** Everything that stays running, in the app and in `cartwright serve` alike. */
export class Runtime extends EventEmitter<RuntimeEvents> {
  readonly home: string;
  readonly ui: UserInterface;
  readonly settings: SettingsFile;
  /** Runs an operation in its worker. */
  readonly call: Dispatcher['call'];
  readonly jobs: JobQueue;
  readonly indexer: Indexer;
  readonly inboxes: Inboxes;
  readonly launches: LaunchService;
  readonly misters: Misters;
  readonly onMister: OnMister = new OnMister(this);
  readonly prompts = new Prompts((prompt) => this.emit('prompt', prompt));
  readonly readers = new Readers();
  readonly tokens: TokenRunner = new TokenRunner(this);
  readonly #dispatcher: Dispatcher;
  readonly #taps: TapHandler;
  readonly #stopListening: () => void;
  /** The settings that the listeners of the `settings` event have last been given. */
  #known: Settings;
  #isWatching = false;
  #isClosing = false;

  constructor(home: string, ui: UserInterface, log = openLog(home)) {
    super();
    this.home = home;
    this.ui = ui;
    this.settings = new SettingsFile(home);
    this.#known = this.#loadSettings();
    this.on('settings', (settings) => this.#onSettings(settings));
    this.misters = new Misters(home);
    this.misters.passwords.share();
    this.#dispatcher = new Dispatcher(home, log, {
      settings: () => this.#loadSettings(),
      onJobs: (jobs) => this.emit('jobs', jobs),
      onEvent: (event) => this.#onJobEvent(event),
      onPlansDropped: (ids) => this.emit('plansDropped', ids),
      onEnded: (name, changes) => this.#onEnded(name, changes),
    });
    this.call = this.#dispatcher.call.bind(this.#dispatcher);
    this.jobs = this.#dispatcher.jobs;
    this.indexer = new Indexer(this.#dispatcher.workers, {
      onBusy: (busy) => this.emit('indexing', busy),
      onChange: () => {
        this.emit('libraryChanged');
        this.#announceMovedChoices();
      },
      onProblem: (what, { message }) => this.#isClosing || ui.notice(`${what} ${message}`, true),
    });
    this.#stopListening = onIndexLost(home, () => {
      ui.notice("The library's index was damaged, and is being made again.", false);
      void this.indexer.rescan().then(() => this.emit('libraryChanged'));
    });
    this.inboxes = this.#makeInboxes();
    this.launches = this.#makeLaunches();
    this.readers.on('problem', (problem) => ui.notice(problem, true));
    this.#taps = new TapHandler(this.readers, {
      settings: () => this.#loadSettings().readers,
      session: () => this.launches.session,
      run: (token, options) => this.tokens.run(token, options),
      stop: () => this.stop(),
      onTapped: (tapped) => this.emit('tapped', tapped),
      onProblem: (problem) => ui.notice(problem, true),
    });
  }

  /** Opens the readers and watches the inboxes that the settings name. Only the holder of the home's lock may. */
  startWatching(): void {
    if (this.#isWatching || this.#isClosing) return;
    this.#isWatching = true;
    this.#watch(this.#loadSettings());
    // An inbox that is switched off in the file, or by another process, must stop moving files.
    fs.watchFile(this.settings.path, { interval: SETTINGS_POLL_MS, persistent: false }, this.#reloadInboxes);
  }

  /** Lists every launcher, best first. */
  async launchers(): Promise<Launcher[]> {
    const { emulators, fullScreen } = this.#loadSettings();
    const { openUrl, launchers } = this.ui;
    const retroArch = await this.call('findRetroArch', emulators.retroarch);
    const unpack = (game: Playable): Promise<string> => this.call('unpackGame', game);
    return [
      steamLauncher(openUrl),
      ...launchers,
      ...(retroArch ? retroArchLaunchers(retroArch, fullScreen, this.home) : []),
      ...emulators.commands.map((command) => commandLauncher(command, unpack, openUrl)),
      ...(this.onMister.isSetUp() ? [misterLauncher(this.onMister)] : []),
    ];
  }

  /** Ends the game that is being played, and the scripts that are still running. */
  stop(): Promise<void> {
    this.tokens.cancelAll();
    this.onMister.cancel();
    return this.launches.stop();
  }

  /** Saves what differs from `before`, and so keeps what the command line has changed since that was read. */
  async saveSettings(after: Settings, before = this.#loadSettings()): Promise<void> {
    this.emit('settings', (await this.call('writeSettings', { before, after })) ?? after);
  }

  /** Lets the built-in player save and each job stop at a safe point. Another program's game goes on without us. */
  async close(): Promise<void> {
    this.#isClosing = true;
    this.#stopListening();
    fs.unwatchFile(this.settings.path, this.#reloadInboxes);
    this.inboxes.close();
    this.indexer.close();
    this.onMister.cancel();
    const stopped = Promise.all([this.tokens.close(), this.jobs.close()]);
    try {
      await this.readers.close();
      this.#taps.close();
      if (this.launches.session?.kind === 'builtin') await this.launches.stop();
      await this.launches.detach();
    } finally {
      // This also ends a job's wait for a password.
      this.misters.close();
      await stopped;
      await this.#dispatcher.workers.close();
    }
  }

  #loadSettings(): Settings {
    return this.settings.load().settings;
  }

  readonly #reloadInboxes = (): void => this.inboxes.follow(this.#loadSettings());

  #watch(settings: Settings): void {
    void this.readers.drive(driversFor(settings.readers));
    this.inboxes.follow(settings);
  }

  #onSettings(settings: Settings): void {
    const before = this.#known;
    this.#known = settings;
    const datsOf = ({ profiles }: Settings): string => String(profiles.map(({ options }) => options.dat));
    if (String(before.preferredRegions) !== String(settings.preferredRegions)) this.emit('libraryChanged');
    if (datsOf(before) !== datsOf(settings)) this.indexer.verify();
    if (this.#isWatching && !this.#isClosing) this.#watch(settings);
  }

  /** Tells the window of choices of emulator that the library has moved, as it does when a game gets a new key. */
  #announceMovedChoices(): void {
    const { settings, problem } = this.settings.load();
    if (!problem && JSON.stringify(settings.emulators.games) !== JSON.stringify(this.#known.emulators.games))
      this.emit('settings', settings);
  }

  #onJobEvent(event: OperationEvent): void {
    if (event.kind === 'notice') this.ui.notice(event.notice.text, event.notice.isProblem, event.notice);
    if (event.kind === 'cardScript') this.emit('cardScript', event.update);
    if (event.kind === 'libraryChanged') this.emit('libraryChanged');
  }

  #onEnded(name: OperationName, changes: readonly Change[]): void {
    const has = (...kinds: Change[]): boolean => kinds.some((kind) => changes.includes(kind));
    if (operations[name].kind === 'job') this.emit('historyChanged');
    if (has('library')) this.emit('libraryChanged');
    if (has('files', 'libraryFolders')) void this.indexer.rescan();
    else if (has('dats')) this.indexer.verify();
    // An inbox may now have other files to sort, or to leave alone.
    if (has('files', 'dats') && name !== 'sortInbox') this.inboxes.reconsider();
  }

  #makeInboxes(): Inboxes {
    return new Inboxes({
      watch: (sets, onSettled) =>
        this.call('watchInboxes', sets, {
          onEvent: (event) => event.kind === 'foldersSettled' && onSettled(event.key),
        }),
      waitsFor: (profile) => this.call('inboxWaitsFor', profile),
      sort: (profile, mayStart) =>
        this.call('sortInbox', profile, {
          onStart() {
            if (!mayStart()) throw new Cancelled();
          },
        }),
      onStates: (states) => this.emit('inboxStates', states),
      onNotice: ({ text, isProblem, ...details }) => this.ui.notice(text, isProblem, details),
    });
  }

  #makeLaunches(): LaunchService {
    let before: PlaySession | undefined;
    return new LaunchService({
      launchers: () => this.launchers(),
      choices: () => this.#loadSettings().emulators,
      recordPlay: (play) => this.call('recordPlay', play),
      onNotice: (text, isProblem) => this.#isClosing || this.ui.notice(text, isProblem),
      onSession: (session) => {
        this.emit('session', session, before);
        before = session;
        this.#announceMovedChoices();
      },
    });
  }
}
