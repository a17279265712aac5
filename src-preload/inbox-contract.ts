import type { InboxLine, InboxPreview, InboxReport, InboxState } from '../src-main/inbox/index.ts';
import type { Profile } from '../src-main/settings/index.ts';

export type { InboxLine, InboxPreview, InboxReport, InboxState };

export interface InboxApi {
  /** The states of the watched profiles, by name. */
  inboxStates(): Record<string, InboxState>;
  /** What watching a profile would do first. */
  previewInbox(profile: Profile): InboxPreview;
  /** Applies that preview, once. The window then stores the agreement in the profile. */
  acceptInbox(profile: Profile): void;
}

export interface InboxEvents {
  inboxStates: Record<string, InboxState>;
}
