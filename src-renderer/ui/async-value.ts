import { shallowReactive } from 'vue';

export interface AsyncValue<T> {
  /** The last result, which stays while the next is awaited. */
  value?: T;
  failure: string;
  isBusy: boolean;
  /** Resolves once the value is no older than this call. */
  refresh(): Promise<void>;
}

/** Holds a value that is loaded again at each `refresh`. One load runs at a time, and an outdated result is dropped. */
export function asyncValue<T>(load: () => Promise<T>): AsyncValue<T> {
  let isOutdated = false;
  let loading: Promise<void> | undefined;

  async function catchUp(): Promise<void> {
    state.isBusy = true;
    let result: Partial<AsyncValue<T>>;
    do {
      isOutdated = false;
      result = await load().then(
        (value) => ({ value, failure: '' }),
        (error: Error) => ({ value: undefined, failure: error.message }),
      );
    } while (isOutdated);
    loading = undefined;
    Object.assign(state, result, { isBusy: false });
  }

  const state = shallowReactive<AsyncValue<T>>({
    value: undefined,
    failure: '',
    isBusy: false,
    refresh() {
      isOutdated = true;
      return (loading ??= catchUp());
    },
  });
  return state;
}
