export { type ChdSaving, chdSavingOf } from './chd-saving.ts';
export { commandLine, quote } from './command-line.ts';
export { type Flag, FLAG_GROUPS, FLAGS, type SortOptions, spellFlag, type Verb, VERBS } from './flags.ts';
export { type LeftOut, LEFT_OUT_KINDS, type LeftOutKind } from './model.ts';
export { readOptions, writingVerb } from './options.ts';
export { planFitsUnattended, planSort, type SortPlan } from './plan.ts';
export { type Preview, previewOf } from './preview.ts';
export { writeReports } from './reports.ts';
export type { PlanActivity } from './read-inputs.ts';
export {
  type CollectionCount,
  collectionCsv,
  collectionOptions,
  countCollection,
  type ListedGame,
  type DatCompletion,
  datCompletionsOf,
  writeCollectionFixdats,
} from './collection.ts';
export { destinationOf } from './place.ts';
export { examplePath } from './example.ts';
export { profileNamed, profileOptions } from './profiles.ts';
