import type { Decision, Finding, Segment, Source } from '@sallyport/contracts/proto';
import { withBlockReasons } from './block-reasons';
import { Calls } from './calls';
import { Detection } from './detection';
import { editsFor } from './edits';
import type { Inspection, InspectionRequest, Ports } from './inspection';
import { cleanLabels, labelSegments } from './labels';
import { byPlace } from './model-findings';
import { type InspectionConfig, withPart } from './org-config';
import { findingsMadeBy, keptApart, MAX_RESCANS } from './rejoin';

type Judged = Pick<Inspection, 'decision' | 'wouldBe' | 'blockReason'>;

/**
 * The one way from text to a decision: detect, ask policy, edit, and judge whatever the edits brought together.
 * A service's failure is never thrown. It is named in `degraded`, and `unavailable` says whether to refuse.
 */
export async function inspect(ports: Ports, config: InspectionConfig, request: InspectionRequest): Promise<Inspection> {
  const { segments, labels, replace } = request;
  const calls = new Calls(ports, config, request);
  const detection = new Detection(calls);
  const { scan, settled, ...first } = await detection.first(labels ? labelSegments(labels) : []);
  let { findings } = first;
  let judged = await judge(calls, detection, findings);
  let edits = editsFor(segments, findings, judged.decision, replace);

  for (let round = 0; findings.length > 0 && !request.watch; round += 1) {
    if (round === MAX_RESCANS) {
      edits = edits.map((list) => list.map(keptApart));
      break;
    }
    const added = await findingsMadeBy(edits, segments, findings, (edited, origins) =>
      detection.again(edited, origins),
    );
    if (added.length === 0) break;
    findings = findings.concat(added).sort(byPlace);
    judged = await judge(calls, detection, findings);
    edits = editsFor(segments, findings, judged.decision, replace);
  }

  const ofLabels = labels ? (scan?.findings ?? []).filter(({ segment }) => segment >= segments.length) : [];
  const inspection: Inspection = {
    edits,
    // In Node 20, an object that begins with a spread and adds fields is slow to make and to read.
    ...outcomeOf(calls, detection, findings, judged),
    settled,
    labels:
      labels && scan?.timedOut.length === 0 ? cleanLabels(labels, segments, findings.concat(ofLabels)) : undefined,
    decoded: scan?.decoded.filter(({ segment }) => segment < segments.length) ?? [],
    rulesVersion: scan?.rulesVersion,
    conversation: calls.conversation,
  };
  if (detection.deferred.length === 0) return inspection;
  const finish = async (): Promise<Inspection> => {
    const all = await detection.rest(findings);
    return { ...inspection, ...outcomeOf(calls, detection, all, await judge(calls, detection, all)) };
  };
  return { ...inspection, finish };
}

/** The sources of the text that is on its way to a model. */
export function inboundSources(segments: readonly Segment[]): Source[] {
  return [...new Set(segments.filter(({ location }) => location === 'prompt').map(({ source }) => source))];
}

function allowing(findings: readonly Finding[], { matchedRules = [], shadowRules = [] }: Partial<Decision>): Decision {
  const findingActions = findings.map(() => ({ action: 'ALLOW' as const }));
  return { action: 'ALLOW', requestAction: 'ALLOW', matchedRules, shadowRules, findingActions };
}

async function judge(calls: Calls, { isDoubtful }: Detection, findings: Finding[]): Promise<Judged> {
  const { ports, config, request, filters } = calls;
  const { settings, policy } = config;
  const subject = { approved: false, ...request.subject, sources: inboundSources(request.segments) };
  try {
    // Most pieces of a stream have no finding, and no rule can match a response without one.
    const decision =
      findings.length + subject.sources.length === 0
        ? allowing(findings, {})
        : await withPart(policy, (configDigest, config) => ports.evaluate({ findings, subject, configDigest, config }));
    const circumstances = {
      filesFrom: request.filesFrom,
      blocksCanaries: request.blocksCanaries,
      settings,
      filters,
      isDoubtful,
      rules: policy.config.rules,
      uninspected: uninspectedOf(calls),
    };
    const judged = withBlockReasons(decision, findings, circumstances);
    if (settings.enforcement === 'enforce') return judged;
    return { decision: allowing(findings, decision), wouldBe: judged.decision.action };
  } catch {
    calls.failed.add('policy');
    return { decision: allowing(findings, {}) };
  }
}

function uninspectedOf({ request: { uninspected = [], paths, segments }, unread }: Calls): string[] {
  const nameOf = (segment: number): string => paths?.[segment] ?? segments[segment]?.location ?? '';
  const late = Array.from(
    unread,
    ([segment, detectors]) => `${nameOf(segment)}: past the model budget (${[...detectors].join(', ')})`,
  );
  return [...uninspected, ...new Set(late)];
}

function outcomeOf(calls: Calls, { faint, isDoubtful }: Detection, findings: Finding[], judged: Judged) {
  const { failed, missing, finished } = calls;
  const { settings } = calls.config;
  const refuses = failed.has('policy') || (failed.size > 0 && settings.on_detector_failure === 'closed');
  const monitoring = settings.enforcement === 'monitor';
  return {
    findings,
    scores: faint.length > 0 ? faint.concat(findings) : findings,
    isDoubtful,
    decision: judged.decision,
    wouldBe: monitoring && refuses ? 'BLOCK' : judged.wouldBe,
    blockReason: judged.blockReason,
    uninspected: uninspectedOf(calls),
    modelVersion: calls.modelVersion,
    detectorsRun: [...finished.keys()].filter((detector) => finished.get(detector)).sort(),
    degraded: [...failed, ...missing],
    timedOut: [...calls.timedOut],
    unavailable: refuses && !monitoring,
    isReloading: calls.isReloading,
  } satisfies Partial<Inspection>;
}
