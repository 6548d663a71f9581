import type { Decision, Finding, Segment, Source } from '@sallyport/contracts/proto';
import { withBlockReasons } from './block-reasons';
import { Detection } from './detection';
import { DetectorCalls } from './detector-calls';
import { editsFor } from './edits';
import type { Inspection, InspectionRequest, Ports } from './inspection';
import { cleanLabels, labelSegments } from './labels';
import { byPlace } from './model-findings';
import { type InspectionConfig, withPart } from './org-config';
import { findingsMadeBy, keptApart, MAX_RESCANS } from './rejoin';

type PolicyResult = Pick<Inspection, 'decision' | 'wouldBe' | 'blockReason'>;

/**
 * The one way from text to a decision: detect, ask policy, edit, and judge whatever the edits brought together.
 * A service's failure is never thrown. It is named in `degraded`, and `unavailable` says whether to refuse.
 */
export async function inspect(ports: Ports, config: InspectionConfig, request: InspectionRequest): Promise<Inspection> {
  const { segments, labels, replace } = request;
  const calls = new DetectorCalls(ports, config, request);
  const detection = new Detection(calls);
  const { scan, settled, ...first } = await detection.detect(labels ? labelSegments(labels) : []);
  let { findings } = first;
  let result = await applyPolicy(calls, detection, findings);
  let edits = editsFor(segments, findings, result.decision, replace);

  for (let round = 0; findings.length > 0 && !request.watch; round += 1) {
    if (round === MAX_RESCANS) {
      edits = edits.map((list) => list.map(keptApart));
      break;
    }
    const added = await findingsMadeBy(edits, segments, findings, (edited, origins) =>
      detection.detectInEdited(edited, origins),
    );
    if (added.length === 0) break;
    findings = findings.concat(added).sort(byPlace);
    result = await applyPolicy(calls, detection, findings);
    edits = editsFor(segments, findings, result.decision, replace);
  }

  const ofLabels = labels ? (scan?.findings ?? []).filter(({ segment }) => segment >= segments.length) : [];
  return {
    edits,
    // In Node 20, an object that begins with a spread and adds fields is slow to make and to read.
    ...summaryOf(calls, detection, findings, result),
    settled,
    labels:
      labels && scan?.timedOut.length === 0 ? cleanLabels(labels, segments, findings.concat(ofLabels)) : undefined,
    decoded: scan?.decoded.filter(({ segment }) => segment < segments.length) ?? [],
    rulesVersion: scan?.rulesVersion,
    conversation: calls.conversation,
  };
}

/** The sources of the text that is on its way to a model. */
export function inboundSources(segments: readonly Segment[]): Source[] {
  return [...new Set(segments.filter(({ location }) => location === 'prompt').map(({ source }) => source))];
}

function allowing(findings: readonly Finding[], { matchedRules = [], shadowRules = [] }: Partial<Decision>): Decision {
  const findingActions = findings.map(() => ({ action: 'ALLOW' as const }));
  return { action: 'ALLOW', requestAction: 'ALLOW', matchedRules, shadowRules, findingActions };
}

async function applyPolicy(
  calls: DetectorCalls,
  { isDoubtful }: Detection,
  findings: Finding[],
): Promise<PolicyResult> {
  const { ports, config, request, filters } = calls;
  const { settings, policy } = config;
  const subject = { approved: false, ...request.subject, sources: inboundSources(request.segments) };
  try {
    // Most pieces of a stream have no finding, and no rule can match a response without one.
    const decision =
      findings.length + subject.sources.length === 0
        ? allowing(findings, {})
        : await withPart(policy, (configDigest, config) => ports.evaluate({ findings, subject, configDigest, config }));
    const context = {
      filesFrom: request.filesFrom,
      blocksCanaries: request.blocksCanaries,
      settings,
      filters,
      isDoubtful,
      rules: policy.config.rules,
      uninspected: uninspectedOf(calls),
    };
    const result = withBlockReasons(decision, findings, context);
    if (settings.enforcement === 'enforce') return result;
    return { decision: allowing(findings, decision), wouldBe: result.decision.action };
  } catch {
    calls.failed.add('policy');
    return { decision: allowing(findings, {}) };
  }
}

function uninspectedOf({ request: { uninspected = [], paths, segments }, unread }: DetectorCalls): string[] {
  const nameOf = (segment: number): string => paths?.[segment] ?? segments[segment]?.location ?? '';
  const late = Array.from(
    unread,
    ([segment, detectors]) => `${nameOf(segment)}: past the model budget (${[...detectors].join(', ')})`,
  );
  return [...uninspected, ...new Set(late)];
}

function summaryOf(
  calls: DetectorCalls,
  { lowScores, isDoubtful }: Detection,
  findings: Finding[],
  result: PolicyResult,
) {
  const { failed, missing, finished } = calls;
  const { settings } = calls.config;
  const refuses = failed.has('policy') || (failed.size > 0 && settings.on_detector_failure === 'closed');
  const monitoring = settings.enforcement === 'monitor';
  return {
    findings,
    scores: lowScores.length > 0 ? lowScores.concat(findings) : findings,
    isDoubtful,
    decision: result.decision,
    wouldBe: monitoring && refuses ? 'BLOCK' : result.wouldBe,
    blockReason: result.blockReason,
    uninspected: uninspectedOf(calls),
    modelVersion: [calls.encoderVersion, calls.screenVersion].filter(Boolean).join('+') || undefined,
    detectorsRun: [...finished.keys()].filter((detector) => finished.get(detector)).sort(),
    degraded: [...failed, ...missing],
    timedOut: [...calls.timedOut],
    unavailable: refuses && !monitoring,
    isReloading: calls.isReloading,
  } satisfies Partial<Inspection>;
}
