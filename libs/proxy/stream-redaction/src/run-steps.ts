import type { Steps, ToolCall } from '@sallyport/proxy/formats';
import type { StreamGuard } from './stream-guard';

/** Throws if a call may not go out. `written` are the calls as the model wrote them, and `edited` as the client would get them. */
export type JudgeToolCalls = (written: readonly ToolCall[], edited: readonly ToolCall[]) => Promise<void>;

/** Serves a format's requests until it returns. It throws if the guard or the tool policy stops the stream. */
export async function runSteps<Result>(
  steps: Steps<Result>,
  guard: Pick<StreamGuard, 'release' | 'inspectWhole'>,
  judgeToolCalls: JudgeToolCalls,
): Promise<Result> {
  let step = steps.next();
  while (!step.done) {
    const request = step.value;
    if (request.kind === 'release') await guard.release();
    if (request.kind === 'judge') await judgeToolCalls(request.written, request.edited);
    step = steps.next(request.kind === 'inspect' ? await guard.inspectWhole(request.texts) : []);
  }
  return step.value;
}
