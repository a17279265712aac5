import { Log } from '../base/index.ts';
import { SettingsFile } from '../settings/index.ts';
import { secretIn } from '../store/index.ts';

/** Opens a home's log, which leaves out the passwords and keys that Cartwright knows. */
export function openLog(home: string): Log {
  return new Log(home, () => [
    secretIn('CARTWRIGHT_MISTER_PASSWORD'),
    secretIn('CARTWRIGHT_GITHUB_TOKEN'),
    new SettingsFile(home).load().settings.api.key,
  ]);
}
