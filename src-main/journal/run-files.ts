import { sourcesOf } from '../files/index.ts';
import type { AnyOperation, Run, Step, StepState } from './records.ts';

/** What one step of a run does to one file, for History. */
export interface RunFile {
  action: 'write' | 'replace' | 'link' | 'rename' | 'remove';
  path: string;
  /** The file that it is made from, moved from or linked to. Of several, this is the first. */
  from?: string;
  state: StepState;
  /** Why the step failed. */
  problem?: string;
}

export interface RunFiles {
  total: number;
  files: RunFile[];
}

export interface PageRange {
  offset?: number;
  limit?: number;
}

function actionOf(operation: AnyOperation): Pick<RunFile, 'action' | 'from'> {
  if (operation.kind === 'rename') return { action: 'rename', from: operation.from };
  if (operation.kind === 'link') return { action: 'link', from: operation.target };
  if (operation.kind !== 'write') return { action: 'remove' };
  const { content, replaces } = operation;
  const action = replaces ? 'replace' : 'write';
  if ('base64' in content) return { action };
  if ('copyOf' in content) return { action, from: content.copyOf };
  if (!('kind' in content)) return { action, from: content.source.path };
  return { action: content.kind === 'link' ? 'link' : action, from: sourcesOf(content)[0]?.path || undefined };
}

function fileOf({ operation, state, result: { error } }: Step<AnyOperation>): RunFile {
  const prefix = `${operation.path}: `;
  const problem = error?.startsWith(prefix) ? error.slice(prefix.length) : error;
  return { ...actionOf(operation), path: operation.path, state, problem };
}

/** Lists a page of a run's files: those that failed, and then the rest in the plan's order. Folders are left out. */
export function filesOf({ steps }: Run<AnyOperation>, { offset = 0, limit = Infinity }: PageRange): RunFiles {
  const ofFiles = steps.filter(({ operation }) => operation.kind !== 'prune' && operation.kind !== 'folder');
  ofFiles.sort((a, b) => Number(b.state === 'failed') - Number(a.state === 'failed'));
  return { total: ofFiles.length, files: ofFiles.slice(offset, offset + limit).map(fileOf) };
}
