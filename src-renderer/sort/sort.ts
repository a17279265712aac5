import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';

import type { Job, Preview, SortOutcome } from '../../src-preload/contract.ts';
import { bridge, call, isCancel } from '../ui/api.ts';
import { useApp } from '../ui/app.ts';
import { count } from '../ui/format.ts';
import { newPreviewView } from '../ui/preview-view.ts';
import { withLabels } from './options/groups.ts';
import { useProfiles } from './profiles.ts';

/** After one of these jobs, the files or the DATs may not be those that were previewed. */
const OUTDATING_JOBS: readonly Job['kind'][] = ['undo', 'resume', 'inbox', 'download'];

/** The way from a profile through its preview to the outcome. */
export const useSort = defineStore('sort', () => {
  const app = useApp();
  const profiles = useProfiles();
  const preview = shallowRef<Preview>();
  const outcome = shallowRef<SortOutcome>();
  const failure = ref('');
  /** The user's search and place in the preview, which outlast both the preview and a visit to another screen. */
  const view = shallowRef(newPreviewView());

  /** The consoles that the profile's last preview found. */
  const systems = shallowRef<Preview['systems']>([]);

  const settings = computed(() =>
    JSON.stringify([profiles.current.folder, profiles.current.template, profiles.current.options]),
  );
  /** The settings of the plan that the main process holds. Empty while it holds none. */
  const previewed = ref('');
  const haveFilesChanged = ref(false);
  let isPreviewing = false;
  let isAskedAgain = false;

  /** Why the preview on the screen must not be applied, if it must not. */
  const whyStale = computed(() => {
    if (previewed.value === '') return 'This preview is out of date.';
    if (previewed.value !== settings.value) return 'The settings have changed since this preview.';
    return haveFilesChanged.value ? 'Files may have changed since this preview.' : undefined;
  });

  const lacking = computed(() => {
    if (profiles.option<string[]>('input').value.length === 0) return 'Add a folder of ROMs to begin.';
    return profiles.current.folder
      ? profiles.facts.problem && 'The settings have a problem; see below the destination.'
      : 'Choose a destination folder.';
  });

  function clear(): void {
    preview.value = undefined;
    outcome.value = undefined;
    failure.value = '';
  }

  watch(settings, () => (failure.value = ''));
  watch(
    () => profiles.current.name,
    () => {
      clear();
      systems.value = [];
      view.value = newPreviewView();
    },
  );
  let lastJob: Job['kind'] | undefined;
  bridge.on('job', (job) => {
    if (job) lastJob = job.kind;
    else if (lastJob && OUTDATING_JOBS.includes(lastJob)) haveFilesChanged.value = true;
    // "Sorted" and "Stopped" may no longer be true.
    if (job?.kind === 'undo' || job?.kind === 'resume' || job?.kind === 'empty') outcome.value = undefined;
  });

  function fail(error: unknown): void {
    if (isCancel(error)) return;
    clear();
    failure.value = withLabels((error as Error).message);
  }

  /** Makes the preview, while the last one stays on the screen. If asked again meanwhile, it starts over afterwards. */
  async function makePreview(): Promise<void> {
    isAskedAgain = true;
    if (isPreviewing) return;
    isPreviewing = true;
    outcome.value = undefined;
    failure.value = '';
    try {
      while (isAskedAgain) {
        isAskedAgain = false;
        previewed.value = '';
        const asked = settings.value;
        const { name } = profiles.current;
        const made = await call('preview', profiles.current);
        if (isAskedAgain || name !== profiles.current.name) continue;
        preview.value = made;
        systems.value = made.systems;
        previewed.value = asked;
        haveFilesChanged.value = false;
      }
    } catch (error) {
      fail(error);
    } finally {
      isPreviewing = false;
    }
  }

  /** Makes the preview again if one is on the screen and the settings have left it behind. */
  function updatePreview(): void {
    if (preview.value && whyStale.value && !lacking.value) void makePreview();
  }

  async function apply(): Promise<void> {
    const agreed = preview.value!;
    const { sweeps } = agreed;
    const text = sweeps
      .map(({ folder, taken, total }) => `${taken} of the ${count(total, 'file')} in ${folder}`)
      .join('\n');
    const question = {
      title: 'Clean most of a folder?',
      text: `${text}\n\nUndo keeps them until you empty it.`,
      yes: 'Clean and sort',
      isDangerous: true,
    };
    if (sweeps.length > 0 && !(await app.confirm(question))) return;
    if (whyStale.value || preview.value !== agreed) return;
    clear();
    previewed.value = '';
    view.value = newPreviewView();
    try {
      outcome.value = await call('apply', { sweepsConfirmed: sweeps.length > 0, command: agreed.command });
    } catch (error) {
      fail(error);
    }
  }

  async function downloadDats(): Promise<void> {
    const { folder, fetched, unchanged, problems } = await call('downloadDats');
    if (fetched + unchanged > 0) profiles.addPaths('dat', [folder]);
    const failed = problems[0] ? ` ${problems.length} failed, such as ${problems[0].path}: ${problems[0].reason}` : '';
    app.notify(
      `${count(fetched, 'DAT')} downloaded${unchanged ? `, ${unchanged} up to date` : ''}.${failed}`,
      !!failed,
    );
  }

  return {
    preview,
    outcome,
    failure,
    view,
    systems,
    whyStale,
    lacking,
    makePreview,
    updatePreview,
    apply,
    downloadDats,
  };
});
