import { computed, onScopeDispose, reactive, shallowRef, watch } from 'vue';

import type { TagContents } from '../../../src-preload/contract.ts';
import { call, isCancelled } from '../../ui/api.ts';
import { useReaders } from '../readers/readers.ts';

/** Something to put on a tag. */
export interface Writable {
  script: string;
  /** Without one, it is named after the game that it starts. */
  title?: string;
  /** What sort of thing it is, such as "Playlist". */
  kind?: string;
  gameId?: number;
  /** For a playlist given inline: its script by file, for a tag that is too small. */
  byFile?: string;
}

export interface Write {
  /** `invalid`: the script has a syntax error. */
  phase: 'waiting' | 'asking' | 'writing' | 'done' | 'failed' | 'invalid';
  /** The one that is asked about, or was written. */
  tag?: TagContents;
  progress: number;
  failure?: string;
  /** The last tag was kept as it is, and another is awaited. */
  wasKept: boolean;
  /** Replaces the write that is under way. `onWritten` is called even if the dialog has closed meanwhile. */
  start(text: string, notUids: string[], onWritten?: (tag: TagContents) => void): void;
  retry(): void;
  answer(replace: boolean): void;
  stop(): void;
}

/** Writes tags for as long as the calling dialog is open. Meanwhile a tap runs no script. */
export function useWrite(): Write {
  const readers = useReaders();
  const ending = shallowRef<{ phase: Write['phase']; tag?: TagContents; failure?: string }>();
  const attempt = shallowRef<{ request: Parameters<Write['start']>; isPending: boolean; kept?: string }>();
  const kept = shallowRef<string[]>([]);
  const wasKept = shallowRef(false);
  const writing = computed(() => {
    const current = readers.state?.writing;
    return current?.text === attempt.value?.request[0] ? current : undefined;
  });

  function begin(...request: Parameters<Write['start']>): void {
    const [text, notUids, onWritten] = request;
    const mine: NonNullable<typeof attempt.value> = { request, isPending: true };
    attempt.value = mine;
    ending.value = undefined;
    call('writeToken', { text, notUids: [...notUids, ...kept.value] }).then(
      (tag) => {
        mine.isPending = false;
        if (attempt.value === mine) ending.value = { phase: 'done', tag };
        readers.sound('good');
        onWritten?.(tag);
      },
      (error: Error) => {
        mine.isPending = false;
        if (attempt.value !== mine) return;
        if (isCancelled(error) && mine.kept !== undefined) {
          kept.value = [...kept.value, mine.kept];
          wasKept.value = true;
          return begin(...request);
        }
        const failure = isCancelled(error) ? 'Another program has cancelled it, or is writing a tag.' : error.message;
        ending.value = { phase: error.name === 'ScriptError' ? 'invalid' : 'failed', failure };
        if (ending.value.phase === 'failed') readers.sound('bad');
      },
    );
  }

  function answer(replace: boolean): void {
    if (writing.value?.phase !== 'asking') return;
    if (!replace) attempt.value!.kept = writing.value.tag!.uid;
    void call('answerWrite', { id: writing.value.id, replace });
  }

  function stop(): void {
    if (attempt.value?.isPending) void call('cancelWrite');
    attempt.value = undefined;
  }

  const phase = computed(() => ending.value?.phase ?? writing.value?.phase ?? 'waiting');
  watch(phase, (now) => now !== 'waiting' && (wasKept.value = false));
  // A tag that was kept and is brought back is asked about again: its owner may have thought better of it.
  watch(
    () => readers.all,
    (all) => {
      const resting = kept.value.filter((uid) => all.some(({ token }) => token?.uid === uid));
      if (resting.length === kept.value.length) return;
      kept.value = resting;
      if (attempt.value?.isPending && phase.value === 'waiting' && !readers.tag) begin(...attempt.value.request);
    },
  );

  void call('holdTaps', true);
  onScopeDispose(() => {
    stop();
    void call('holdTaps', false);
  });

  return reactive({
    phase,
    tag: computed(() => ending.value?.tag ?? writing.value?.tag),
    progress: computed(() => writing.value?.progress ?? 0),
    failure: computed(() => ending.value?.failure),
    wasKept,
    start: begin,
    retry: () => attempt.value && begin(...attempt.value.request),
    answer,
    stop,
  });
}
