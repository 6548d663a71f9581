import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { Injectable } from '@nestjs/common';
import {
  type CallContext,
  type GetModelStateResponse,
  type InferenceApi,
  type InferRequest,
  type InferResponse,
  RequestError,
} from '@sallyport/contracts/proto';
import { type ModelProfile, networksOf } from '@sallyport/ml/catalog';
import { packageFile } from '@sallyport/platform/runtime';
import { Job } from './job';
import { ModelWorkers } from './model-workers';
import { Scheduler } from './scheduler';
import { ScoreCache } from './score-cache';

@Injectable()
export class InferenceService implements InferenceApi {
  private readonly cache = new ScoreCache();
  private readonly scheduler: Scheduler;
  private modelVersion?: string;

  constructor(private readonly workers: ModelWorkers) {
    this.scheduler = new Scheduler(workers);
  }

  getModelState(): Promise<GetModelStateResponse> {
    return Promise.resolve({ state: this.workers.models.state });
  }

  async infer(request: InferRequest, { signal }: Pick<CallContext, 'signal'>): Promise<InferResponse> {
    const { profile } = this.workers.models;
    if (!profile) throw new RequestError('unavailable', 'the inference service has no models');
    const startedAt = performance.now();
    const job = new Job(request, this.cache);
    await job.prepare(profile, signal);
    const left = (ms: number): number => Math.max(0, startedAt + ms - performance.now());
    await this.scheduler.run(job, {
      caller: request.caller,
      budgetMs: left(request.budgetMs),
      limitMs: left(request.limitMs),
      isSecondOpinion: request.isSecondOpinion,
      signal,
    });
    return { results: job.results(), modelVersion: (this.modelVersion ??= versionOf(profile)) };
  }
}

/** Changes with any weight or calibration. */
function versionOf(profile: ModelProfile): string {
  const hash = createHash('sha256').update(JSON.stringify(profile));
  for (const { adapter } of networksOf(profile)) if (adapter) hash.update(readFileSync(packageFile(adapter)));
  return `${profile.name}-${hash.digest('hex').slice(0, 8)}`;
}
