import { Injectable } from '@nestjs/common';
import {
  type EvaluateRequest,
  type EvaluateResponse,
  type PolicyApi,
  type PolicyConfig,
  type ReplayRequest,
  type ReplayResponse,
  RequestError,
} from '@sallyport/contracts/proto';
import { evaluate } from '@sallyport/policy/engine';
import { LRUCache } from 'lru-cache';

@Injectable()
export class PolicyService implements PolicyApi {
  private readonly configs = new LRUCache<string, PolicyConfig>({ max: 1000 });

  evaluate({ findings, subject, configDigest, config }: EvaluateRequest): Promise<EvaluateResponse> {
    if (config) this.configs.set(configDigest, config);
    const known = this.configs.get(configDigest);
    if (!known)
      return Promise.reject(new RequestError('config_missing', 'the policy service lacks this configuration'));
    return Promise.resolve({ decision: evaluate(known.rules, findings, subject) });
  }

  replay({ rule, requests }: ReplayRequest): Promise<ReplayResponse> {
    const decisions = requests.map(({ findings, subject }) => ({
      ...evaluate([rule], findings, subject),
      findingActions: [],
    }));
    return Promise.resolve({ decisions });
  }
}
