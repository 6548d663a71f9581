import { serveTasks } from '@sallyport/platform/runtime';
import { loadToolGuard } from '@sallyport/policy/tools';
import { type Task, ToolEvaluator } from './tool-evaluator';

void loadToolGuard().then((guard) => {
  const evaluator = new ToolEvaluator(guard);
  serveTasks((task: Task) => evaluator.run(task));
});
