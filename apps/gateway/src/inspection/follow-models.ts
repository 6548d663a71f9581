import { setTimeout as sleep } from 'node:timers/promises';
import type { InferenceApi } from '@sallyport/contracts/proto';
import { MODEL_STATES, type Models } from '@sallyport/ml/catalog';
import { newRequestId } from '@sallyport/platform/audit-records';
import { type Logger, waitFor } from '@sallyport/platform/runtime';

const POLL_MS = 1000;
const TIMEOUT_MS = 2000;

/**
 * Keeps a gateway's `models` in step with an inference service that may still be getting them. It waits for a first
 * answer, so that a service which is down is never mistaken for one that has no models yet.
 */
export async function followModels(
  models: Models,
  inference: InferenceApi,
  logger: Logger,
  signal: AbortSignal,
): Promise<void> {
  const ask = async (): Promise<void> => {
    const { state } = await inference.getModelState(
      {},
      { requestId: newRequestId(), deadline: Date.now() + TIMEOUT_MS },
    );
    models.state = MODEL_STATES.find((each) => each === state) ?? models.state;
  };
  const poll = async (): Promise<void> => {
    while (models.areMissing && (await sleep(POLL_MS, true, { signal, ref: false }).catch(() => false)))
      await ask().catch(() => undefined);
  };
  if (models.areMissing) await waitFor(ask, logger, signal);
  void poll();
}
