// Keeps the last finished jobs in `jobs.json`, newest first, so that their results outlast a restart.
import fs from 'node:fs';
import path from 'node:path';

import * as v from 'valibot';

import { writeWhole } from '../files/index.ts';
import type { Job } from './model.ts';

export const MAX_FINISHED_JOBS = 50;

const FileSchema = v.object({
  version: v.literal(1),
  jobs: v.array(
    v.looseObject({
      id: v.string(),
      operation: v.string(),
      title: v.string(),
      state: v.picklist(['done', 'failed', 'cancelled']),
      started: v.number(),
      message: v.optional(v.string()),
    }),
  ),
});

const fileIn = (home: string): string => path.join(home, 'jobs.json');

/** A missing or damaged file is an empty list: what a job did to files is in the journal. */
export function readFinishedJobs(home: string): Job[] {
  try {
    return v.parse(FileSchema, JSON.parse(fs.readFileSync(fileIn(home), 'utf8'))).jobs as Job[];
  } catch {
    return [];
  }
}

/** Reads the file again first, as the app and `serve` may share a home. */
export function storeFinishedJob(home: string, job: Job): void {
  const jobs = [job, ...readFinishedJobs(home)].slice(0, MAX_FINISHED_JOBS);
  writeWhole(fileIn(home), [JSON.stringify({ version: 1, jobs })]);
}
