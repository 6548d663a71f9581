import { workerData } from 'node:worker_threads';
import { lowerThreadPriority, serveTasks } from '@sallyport/platform/runtime';
import type { ScanPlace } from './org-scanner';
import { type Task, Tasks } from './tasks';

const { isIsolated, ...place } = workerData as ScanPlace & { isIsolated: boolean };
// An isolated pattern has a time limit, which it must not spend waiting for a core.
if (!isIsolated) lowerThreadPriority();

const tasks = new Tasks(place);
serveTasks((task: Task) => tasks.run(task));
