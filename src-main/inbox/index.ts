export { type InboxHost, Inboxes } from './inboxes.ts';
export type { InboxLine, InboxPreview, InboxReport, InboxResult, InboxState, InboxWait } from './model.ts';
export { InboxSorter, QUITTING } from './sorter.ts';
