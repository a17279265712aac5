export { type InboxHost, Inboxes } from './inboxes.ts';
export type { InboxLine, InboxPreview, InboxReport, InboxResult, InboxState, InboxWait } from './model.ts';
export { summaryOf } from './report.ts';
export { InboxSorter, QUITTING } from './sorter.ts';
