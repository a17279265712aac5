import { _electron, type ElectronApplication } from '@playwright/test';
import { type AppCommand, appCommand } from '../../scripts/runtime/index.ts';

export interface LaunchOptions {
  home: string;
  env?: Record<string, string>;
  args?: string[];
  /** An installed app, in place of this checkout's. It finds its own home. */
  command?: AppCommand;
}

export const NO_BACKGROUND_NETWORKING = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-first-run',
];

/** Starts the built app with all its state under `home`. The caller closes it. */
export function launchApp({ home, env = {}, args = [], command }: LaunchOptions): Promise<ElectronApplication> {
  if (!command) {
    command = appCommand();
    env = { CARTWRIGHT_HOME: home, ...env };
  }
  return _electron.launch({
    executablePath: command.executable,
    args: [...command.args, ...NO_BACKGROUND_NETWORKING, ...args],
    env: { ...command.env, ...env },
    // Otherwise Playwright passes --no-sandbox for every user.
    chromiumSandbox: true,
  });
}
