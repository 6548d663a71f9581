import { Inject, Injectable } from '@nestjs/common';
import { type InferenceApi, type PolicyApi, RequestError, type ScannerApi, SERVICES } from '@sallyport/contracts/proto';
import { idsOf, Logger, Settings } from '@sallyport/platform/runtime';
import type { Ports } from '@sallyport/policy/pipeline';
import { callContext, type Exchange } from '../exchange';
import { LlmJudge } from './llm-judge';

/** Binds the pipeline's ports to the services, for one request at a time. */
@Injectable()
export class InspectionServices {
  constructor(
    @Inject(SERVICES.scanner.fullName) private readonly scanner: ScannerApi,
    @Inject(SERVICES.inference.fullName) private readonly inference: InferenceApi,
    @Inject(SERVICES.policy.fullName) private readonly policy: PolicyApi,
    private readonly judge: LlmJudge,
    private readonly settings: Settings,
    private readonly logger: Logger,
  ) {}

  for(exchange: Pick<Exchange, 'requestId' | 'traceparent' | 'signal'> & Partial<Pick<Exchange, 'principal'>>): Ports {
    const { callTimeoutMs, modelTimeoutMs } = this.settings.limits;
    const org = exchange.principal?.org;
    // The pipeline turns every failure into `degraded`, so this is the last place that sees a fault.
    const logged = (error: unknown): never => {
      if (!(error instanceof RequestError)) this.logger.fault('an inspection failed', error, idsOf(exchange));
      throw error;
    };
    return {
      scan: (request) => this.scanner.scan(request, callContext(exchange, callTimeoutMs)).catch(logged),
      evaluate: (request) =>
        this.policy.evaluate(request, callContext(exchange, callTimeoutMs)).then(({ decision }) => decision, logged),
      models: {
        limitMs: modelTimeoutMs,
        infer: (request, affinity) => {
          // The service answers when the time is up. Only one that has hung uses the margin.
          const waitMs = request.readings.some(({ isRequired }) => isRequired) ? request.limitMs : request.budgetMs;
          const context = { ...callContext(exchange, waitMs + callTimeoutMs / 2), affinity };
          return this.inference.infer({ ...request, orgId: org?.id ?? '' }, context).catch(logged);
        },
      },
      assist: org && ((question, limitMs) => this.judge.ask(org, question, limitMs, exchange).catch(logged)),
    };
  }
}
