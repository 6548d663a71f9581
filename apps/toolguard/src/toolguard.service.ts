import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import type {
  CallContext,
  DecideRequest,
  DecideResponse,
  RedactRequest,
  RedactResponse,
  ToolguardApi,
  ToolUse,
} from '@sallyport/contracts/proto';
import { packageFile, poolSize, WorkerPool } from '@sallyport/platform/runtime';
import { loadToolGuard } from '@sallyport/policy/tools';
import { type Task, ToolEvaluator } from './tool-evaluator';

/** Up to this much JSON is handled on the event loop, where it costs less than the trip to a worker. */
const INLINE_LENGTH = 8 * 1024;
const CALL_COST = 256;

@Injectable()
export class ToolguardService implements ToolguardApi, OnApplicationShutdown {
  private readonly inline = loadToolGuard().then((guard) => new ToolEvaluator(guard));
  private readonly workers = new WorkerPool<Task, DecideResponse | RedactResponse>({
    file: packageFile('dist/workers/toolguard.js'),
    size: poolSize(8),
    queueLength: 512,
  });

  decide(request: DecideRequest, context: CallContext): Promise<DecideResponse> {
    return this.run({ decide: request }, request, request.calls, context) as Promise<DecideResponse>;
  }

  redact(request: RedactRequest, context: CallContext): Promise<RedactResponse> {
    return this.run({ redact: request }, request, [request.result], context) as Promise<RedactResponse>;
  }

  onApplicationShutdown(): Promise<void> {
    return this.workers.close();
  }

  private async run(
    task: Task,
    { choice, caller }: DecideRequest | RedactRequest,
    uses: readonly ToolUse[],
    context: CallContext,
  ): Promise<DecideResponse | RedactResponse> {
    const policyCost = choice.fields.length + choice.presets.length;
    const cost = uses.reduce((sum, { json }) => sum + json.length + policyCost + CALL_COST, 0);
    return cost <= INLINE_LENGTH ? (await this.inline).run(task) : this.workers.run(task, caller, context);
  }
}
