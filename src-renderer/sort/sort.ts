import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';

import type { Preview, Result, SortOutcome } from '../../src-preload/contract.ts';
import { useRuns } from '../history/runs.ts';
import { bridge, call, isCancelled } from '../ui/api.ts';
import { useApp } from '../ui/app.ts';
import { count } from '../ui/format.ts';
import { newPreviewView } from '../ui/preview-view.ts';
import { withLabels } from './options/groups.ts';
import { useProfiles } from './profiles.ts';

/** Holds the current profile's preview, and the outcome of applying it. */
export const useSort = defineStore('sort', () => {
  const app = useApp();
  const profiles = useProfiles();
  const runs = useRuns();
  const preview = shallowRef<Result<'preview'>>();
  const outcome = shallowRef<SortOutcome>();
  const failure = ref('');
  /** The user's search and place in the preview, which outlast both the preview and this screen. */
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
  bridge.on('plansDropped', (ids) => {
    if (preview.value && ids.includes(preview.value.planId)) haveFilesChanged.value = true;
  });
  watch(
    () => runs.revision,
    () => {
      outcome.value = undefined;
      haveFilesChanged.value = true;
    },
  );

  /** Shows the error of a job for the profile `name`. If another is chosen by now, a notice shows it instead. */
  function fail(name: string, error: unknown): void {
    if (isCancelled(error) || name !== profiles.current.name) return;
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
    let name = '';
    try {
      while (isAskedAgain) {
        isAskedAgain = false;
        previewed.value = '';
        const asked = settings.value;
        name = profiles.current.name;
        const made = await call('preview', profiles.current);
        if (isAskedAgain || name !== profiles.current.name) continue;
        preview.value = made;
        systems.value = made.systems;
        previewed.value = asked;
        haveFilesChanged.value = false;
      }
    } catch (error) {
      fail(name, error);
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
    const { name } = profiles.current;
    try {
      const result = await call('apply', { planId: agreed.planId, sweepsConfirmed: sweeps.length > 0 });
      if (name === profiles.current.name) outcome.value = result;
    } catch (error) {
      fail(name, error);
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
