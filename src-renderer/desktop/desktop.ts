import type { App } from 'vue';

import type { MenuOrder } from '../../src-preload/contract.ts';
import { focusScope } from '../input/index.ts';
import { useLibrary } from '../library/library.ts';
import { bridge, call, errorCode, isCancelled } from '../ui/api.ts';
import { useApp } from '../ui/app.ts';
import { useOpenedFiles } from './opened-files.ts';

/** Shows uncaught errors as notices, and logs them. */
export function reportFaults(vue: App): void {
  function caught(error: unknown): void {
    if (isCancelled(error)) return;
    useApp().complain(error ?? 'Something went wrong.');
    // The main process has logged what it refused.
    if (!errorCode(error)) log(error);
  }
  const log = (error: unknown): void => void bridge.call('logFault', (error as Error)?.stack ?? String(error));
  vue.config.errorHandler = caught;
  window.addEventListener('unhandledrejection', ({ reason }) => caught(reason));
  window.addEventListener('error', ({ error }) => error && log(error));
}

async function runMenuCommand(order: MenuOrder): Promise<void> {
  const app = useApp();
  // A dialog may hold something that has not been saved.
  if (app.session || focusScope() !== document.body) return;
  if (order === 'addFolder' && !(await useLibrary().addFolders())) return;
  if (order === 'about') app.settingsPage = 'About';
  app.goTo(order === 'about' ? 'settings' : order === 'find' || order === 'addFolder' ? 'library' : order);
  // After the new screen has placed its own focus.
  await new Promise((resolve) => setTimeout(resolve));
  if (order === 'find') document.querySelector<HTMLInputElement>('main input[type=search]')?.select();
}

/** Follows the system's menu, and opens the files that the system hands over. */
export function followDesktop(): void {
  const app = useApp();
  const fetchFiles = async (): Promise<void> => useOpenedFiles().open(await call('takeOpenedFiles'));
  bridge.on('menuOrder', runMenuCommand);
  bridge.on('fullScreen', (isOn) => (app.settings.fullScreen = isOn));
  bridge.on('filesArrived', fetchFiles);
  void call('pageReady').then(fetchFiles);
}

export async function quit(): Promise<void> {
  const question = await call('quit');
  if (question && (await useApp().confirm(question))) await call('quit', true);
}
