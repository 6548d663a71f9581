import { lowerThreadPriority, serveTasks } from '@sallyport/platform/runtime';
import { decodeAttachments } from '../attachments/decode-files';
import { findTokens, parseBody, readToken } from '../http/parse-body';
import { editAnswer, extractAnswer } from '../proxy/answer/answer-body';
import { editAndTranslate } from '../proxy/request/edit';
import { extractRequest } from '../proxy/request/extract';
import type { BodyJob } from './body-task';

const TASKS = [
  parseBody,
  readToken,
  findTokens,
  decodeAttachments,
  extractRequest,
  editAndTranslate,
  extractAnswer,
  editAnswer,
];

lowerThreadPriority();
serveTasks(({ name, input }: BodyJob) => {
  const task = TASKS.find((each) => each.name === name);
  if (!task) throw new Error(`the body worker has no task ${name}`);
  return task.run(input as never);
});
