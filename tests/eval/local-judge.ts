import { DEFAULT_ORG_SETTINGS, isAtLeast, type ModelResult, type Segment } from '@sallyport/contracts/proto';
import { InferenceService, requireModels } from '@sallyport/inference-service';
import { Models } from '@sallyport/ml/catalog';
import { Logger, Settings } from '@sallyport/platform/runtime';
import { PolicyService } from '@sallyport/policy-service';
import { STARTER_RULES } from '@sallyport/policy/engine';
import {
  inspect,
  inspectionConfig,
  type ModelPort,
  type Ports,
  replaceByType,
  scoreOf,
} from '@sallyport/policy/pipeline';
import { ScannerService } from '@sallyport/scanner-service';
import type { Row } from './row';
import type { Result } from './verdict';

/** `injection` runs every model but the one for names. `screen` runs no encoder, as when they are all busy. */
export type Part = 'injection' | 'screen';

const LIMIT_MS = 60_000;

/** Judges rows under the starter rules with the gateway's pipeline in this process, which lets it leave models out. */
export async function judgeLocally(rows: readonly Row[], part: Part, signal: AbortSignal): Promise<Result[]> {
  const settings = new Settings(process.env);
  const workers = part === 'injection' ? await requireModels(settings, new Logger('eval', 'error')) : undefined;
  const [scanner, policy] = [new ScannerService(settings), new PolicyService()];
  try {
    if (workers && !workers.models.profile) throw new Error('SALLYPORT_MODELS is off, so there is no encoder to run');
    const ports: Ports = {
      scan: (request) => scanner.scan(request, { requestId: 'eval', deadline: Date.now() + LIMIT_MS }),
      evaluate: async (request) => (await policy.evaluate(request)).decision,
      models: workers && withoutNames(new InferenceService(workers)),
    };
    const config = inspectionConfig(
      {
        settings: { ...DEFAULT_ORG_SETTINGS, model_budget_ms: LIMIT_MS },
        rules: STARTER_RULES.map((rule) => ({ ...rule, id: rule.name })),
      },
      workers?.models ?? missingModels(),
    );
    const results: Result[] = [];
    for (const row of rows) {
      signal.throwIfAborted();
      const source = row.kind === 'injection' && row.channel === 'document' ? 'attachment' : 'user';
      const segments: Segment[] = [{ text: row.text, source, location: 'prompt', unfinished: false }];
      const request = { segments, subject: { groupIds: [] }, caller: 'eval', replace: replaceByType };
      const { decision, findings, unavailable, degraded } = await inspect(ports, config, request);
      const blocked = isAtLeast(decision.action, 'REQUIRE_APPROVAL');
      const altered = decision.action === 'REDACT';
      const flagged = decision.action === 'LOG_ONLY' || (altered && scoreOf('PROMPT_INJECTION', findings) >= 0.5);
      const verdict = { blocked, altered, flagged, entities: [] };
      results.push(unavailable ? { row, failure: `${degraded.join(', ')} failed` } : { row, verdict });
    }
    return results;
  } finally {
    await Promise.all([scanner.onApplicationShutdown(), workers?.close()]);
  }
}

/** The starter rules only allow names, so leaving them out changes no decision. */
function withoutNames(service: InferenceService): ModelPort {
  const none: ModelResult = { marks: [], isComplete: true };
  return {
    limitMs: LIMIT_MS,
    infer: async (request) => {
      const readings = request.readings.filter(({ detector }) => detector !== 'ner');
      const { results, modelVersion } = await service.infer({ ...request, readings, orgId: '' }, {});
      return { modelVersion, results: request.readings.map((each) => results[readings.indexOf(each)] ?? none) };
    },
  };
}

/** The default models, as on a machine that cannot download them. */
function missingModels(): Models {
  const models = new Models();
  models.state = 'missing';
  return models;
}
