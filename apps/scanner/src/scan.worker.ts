import { workerData } from 'node:worker_threads';
import { serveTasks } from '@sallyport/platform/runtime';
import type { ScanPlace } from './org-scanner';
import { type Task, Tasks } from './tasks';

const tasks = new Tasks(workerData as ScanPlace);
serveTasks((task: Task) => tasks.run(task));
