import { serveTasks } from '@sallyport/platform/runtime';
import { loadToolGuard } from '@sallyport/policy/tools';
import { Judge, type Task } from './judge';

void loadToolGuard().then((guard) => {
  const judge = new Judge(guard);
  serveTasks((task: Task) => judge.run(task));
});
