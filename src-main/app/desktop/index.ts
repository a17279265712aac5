export { catchFaults, reviveAfterCrash } from './faults.ts';
export { installMenu, showLog } from './menu.ts';
export { PendingOpenFiles } from './pending-open-files.ts';
export { Quitting } from './quitting.ts';
export { rememberWindow } from './remember.ts';
export { followRuntime } from './window-state.ts';
