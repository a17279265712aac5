// Every operation that reads or writes files, databases or devices. Each runs in one of the runtime's workers.
import type { Settings } from '../settings/index.ts';
import { cardScriptOperations } from './card-scripts.ts';
import { collectionOperations } from './collection.ts';
import { internalQuery } from './define.ts';
import { historyOperations } from './history.ts';
import { inboxOperations } from './inboxes.ts';
import { indexingOperations } from './indexing.ts';
import { libraryOperations } from './library.ts';
import { mediaOperations } from './media.ts';
import { misterOperations } from './mister.ts';
import { misterPlayOperations } from './mister-play.ts';
import { planOperations } from './plans.ts';
import { playingOperations } from './playing.ts';
import { sortOperations } from './sort.ts';
import { tokenOperations } from './tokens.ts';

export type { ScriptUpdate } from './card-script-console.ts';
export type { CardChoice, ScriptChoice, ShownScript } from './card-scripts.ts';
export type * from './define.ts';
export { runHere } from './define.ts';
export type { Media } from './media.ts';
export type { ShortcutsMade } from './mister-play.ts';
export * from './schemas.ts';
export { datFolderIn, type ProfileFacts } from './sort.ts';

export const operations = {
  ...cardScriptOperations,
  ...collectionOperations,
  ...historyOperations,
  ...inboxOperations,
  ...indexingOperations,
  ...libraryOperations,
  ...mediaOperations,
  ...misterOperations,
  ...misterPlayOperations,
  ...planOperations,
  ...playingOperations,
  ...sortOperations,
  ...tokenOperations,
  writeSettings: internalQuery(({ services }, { before, after }: { before: Settings; after: Settings }) =>
    services.settings.save(before, after),
  ),
};

export type Operations = typeof operations;
export type OperationName = keyof Operations;
export type JobName = { [Name in OperationName]: Operations[Name]['kind'] extends 'job' ? Name : never }[OperationName];
export type InputOf<Name extends OperationName> = Parameters<Operations[Name]['run']>[1];
export type ResultOf<Name extends OperationName> = Awaited<ReturnType<Operations[Name]['run']>>;
