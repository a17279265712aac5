// Start-up, settings, jobs, inboxes and phones.
import { setTimeout as sleep } from 'node:timers/promises';

import { app } from 'electron';
import * as v from 'valibot';

import { LANGUAGES, REGIONS } from '../../names/index.ts';
import { datFolderIn, nothing, text } from '../../operations/index.ts';
import { TOKENS } from '../../output-path/index.ts';
import { ProfileSchema, SettingsSchema } from '../../settings/index.ts';
import { type Flag, FLAG_GROUPS, LEFT_OUT_KINDS } from '../../sorter/index.ts';
import { type AppContext, direct } from '../context.ts';
import { savedByWindow } from '../events.ts';

const FIRST_SCAN_DELAY_MS = 500;

/** Lets the page draw the games that are known first, as starting the scan's threads would hold that up. */
async function scanAfterFirstDraw({ runtime, isFirstStart }: AppContext): Promise<void> {
  // A failure shows when the page asks the same.
  const counts = await runtime.call('systemCounts', {}).catch(() => undefined);
  if (counts?.systems.length && !isFirstStart) await sleep(FIRST_SCAN_DELAY_MS);
  await runtime.indexer.rescan();
}

export const runtimeOperations = {
  /** Gives the page its settings and the tables that it needs. */
  start: direct(nothing, (context) => {
    const { home, settings } = context.runtime;
    void scanAfterFirstDraw(context);
    return {
      ...settings.load(),
      version: app.getVersion(),
      home,
      datFolder: datFolderIn(home),
      flagGroups: FLAG_GROUPS as Record<string, Record<string, Flag>>,
      leftOutKinds: LEFT_OUT_KINDS,
      tokens: TOKENS,
      regions: REGIONS,
      languages: LANGUAGES,
    };
  }),
  /** Saves only what differs. */
  saveSettings: direct(
    v.object({ before: SettingsSchema, after: SettingsSchema }),
    ({ window, runtime }, { before, after }) => {
      if (before.fullScreen !== after.fullScreen) window.setFullScreen(after.fullScreen);
      savedByWindow.add(after);
      return runtime.saveSettings(after, before);
    },
  ),
  /** Tells that the user has pressed a key or a button, but not which. */
  pressed: direct(nothing, ({ runtime }) => {
    runtime.emit('pressed');
  }),
  rescanLibrary: direct(nothing, ({ runtime }) => runtime.indexer.rescan()),

  jobs: direct(nothing, ({ runtime }) => runtime.jobs.all),
  cancelJob: direct(text, ({ runtime }, id) => runtime.jobs.cancel(id)),

  inboxStates: direct(nothing, ({ runtime }) => runtime.inboxes.states),
  /** Applies the preview of an inbox. The window then stores the agreement in the profile. */
  acceptInbox: direct(ProfileSchema, async ({ runtime }, profile) =>
    runtime.inboxes.accepted(profile, await runtime.call('applyInbox', profile)),
  ),

  apiStatus: direct(nothing, ({ api }) => api.status),
  phones: direct(nothing, ({ api }) => api.phones.list()),
  /** Makes a new code for pairing, in place of the last. */
  invitePhone: direct(nothing, ({ api }) => api.invite()),
  withdrawInvitation: direct(nothing, ({ api }) => api.phones.paired.withdraw()),
  removePhone: direct(text, ({ api }, id) => api.phones.remove(id)),
};
