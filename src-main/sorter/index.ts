export {
  type Flag,
  FLAG_GROUPS,
  type FlagName,
  FLAGS,
  type SortOptions,
  spellFlag,
  type Verb,
  VERBS,
} from './flags.ts';
export { type LeftOut, LEFT_OUT_KINDS, type LeftOutKind } from './model.ts';
export { changedOptions, checkOptions, commandLine, quote, readOptions, writingVerb } from './options.ts';
export { planFitsUnattended, planSort, type SortPlan } from './plan.ts';
export { type Action, type Preview, type PreviewFile, previewOf } from './preview.ts';
export { reportCsv, writeFixdats, writeReports } from './reports.ts';
export type { PlanActivity } from './survey.ts';
export { countOf, formatBytes } from '../files/index.ts';
export { type Standing, standingsOf } from './collection.ts';
export { examplePath } from './example.ts';
export { profileNamed, profileOptions } from './profiles.ts';
