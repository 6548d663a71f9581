import { type Finding, isSensitive, type Mark, type Segment } from '@sallyport/contracts/proto';
import { applyEdits, type Edit, packedWindows } from '@sallyport/detection/text';
import type { DetectorCalls } from './detector-calls';
import { typePlaceholder } from './edits';
import type { AssistVerdict } from './inspection';
import { marksFor, type TaskResult } from './model-findings';
import type { PlannedTask, Purpose } from './model-plan';
import { findingsMadeBy } from './rejoin';

const WINDOW = { size: 12_000, overlap: 600 };
const AT_ONCE = 4;
/** Under `nge_fallback`, the scores that the judge has the last word on. */
const BORDERLINE = { from: 0.35, below: 0.8 };
/** A single name or id, which is not worth asking the judge about. */
const ONE_WORD = /^[\w.-]{0,24}$/;

/** Turns the judge's verdict into the mark that a local model would have given. */
const MARKS: Partial<Record<Purpose, (verdict: AssistVerdict) => Pick<Mark, 'label' | 'score'>>> = {
  injection: ({ injection }) => ({ label: 'attack', score: injection }),
  toxicity: ({ toxicity }) => ({ label: 'toxic', score: toxicity }),
  off_topic: ({ off_topic }) => ({ label: 'allowed', score: 1 - off_topic }),
};

export function judgeCanScore({ purpose }: PlannedTask): boolean {
  return purpose in MARKS;
}

/** Whether the highest score of a model, or of a rule for injection, leaves a segment in doubt. */
export function isBorderline(
  task: PlannedTask & Partial<TaskResult>,
  segment: Segment,
  known: readonly Finding[],
): boolean {
  const { purpose, marks = [] } = task;
  const hits = known.filter(
    (each) => purpose === 'injection' && each.type === 'PROMPT_INJECTION' && each.segment === task.segment,
  );
  const scores = [
    ...marksFor({ marks }, segment).map(({ score }) => score),
    ...hits.map(({ confidence }) => confidence),
  ];
  const highest = scores.reduce((most, score) => Math.max(most, score), 0);
  return (
    (purpose === 'injection' || purpose === 'toxicity') && highest >= BORDERLINE.from && highest < BORDERLINE.below
  );
}

/** Has the LLM judge do some of the models' work. It gets no text unless all that is sensitive in it could be masked. */
export async function readByJudge(
  calls: DetectorCalls,
  wanted: readonly PlannedTask[],
  segments: readonly Segment[],
): Promise<TaskResult[]> {
  const bySegment = segments.map((): PlannedTask[] => []);
  for (const task of wanted) bySegment[task.segment]?.push(task);
  const asked = segments.flatMap((segment, index) => {
    const own = bySegment[index] ?? [];
    const isSpoken = segment.source === 'user' || segment.source === 'assistant';
    return own.length > 0 && (isSpoken || !ONE_WORD.test(segment.text)) ? { segment, own } : [];
  });
  if (asked.length === 0) return [];
  try {
    const masks = await masksOf(
      calls,
      asked.map(({ segment }) => segment),
    );
    const windows = asked.flatMap(({ segment: { text, source, context = 0 } }, at) => {
      // A stream's context may begin in the middle of a secret, which no rule would then know.
      const masked = applyEdits(text, [{ start: 0, end: context, replacement: '' }, ...(masks[at] ?? [])]);
      return Array.from(packedWindows(masked.text, WINDOW), (span) => ({
        at,
        source,
        text: masked.text.slice(span.start, span.end),
        ...masked.toOriginal(span),
      }));
    });
    const verdicts: AssistVerdict[] = [];
    for (let next = 0; next < windows.length; next += AT_ONCE) {
      const { assist } = calls.ports;
      if (!assist || calls.limitLeftMs === 0) throw new Error('the judge cannot be asked');
      const allowedTopics = calls.config.settings.allowed_topics;
      verdicts.push(
        ...(await Promise.all(
          windows
            .slice(next, next + AT_ONCE)
            .map(({ text, source }) => assist({ text, source, allowedTopics }, calls.limitLeftMs)),
        )),
      );
    }
    calls.note('llm_assist', true);
    return asked.flatMap(({ own }, index) =>
      own.map((task) => {
        const marks = windows.flatMap(({ at, start, end }, window) => {
          const mark = at === index && verdicts[window] && MARKS[task.purpose]?.(verdicts[window]);
          return mark ? { start, end, ...mark } : [];
        });
        return { ...task, marks, isComplete: true, isByJudge: true };
      }),
    );
  } catch {
    calls.failed.add('llm_assist');
    return [];
  }
}

/** Masks for values, ambiguous hits, names, and values that a control token had split, whatever policy says of them. */
async function masksOf(calls: DetectorCalls, segments: Segment[]): Promise<Edit[][]> {
  const { models, entityRules, settings } = calls.config;
  if (calls.areModelsLoading) throw new Error('names cannot be masked yet');
  const scan = async (each: Segment[]): Promise<Finding[]> => {
    const response = await calls.scan(each);
    if (!response || response.failed.length > 0) throw new Error('the text could not be masked');
    return response.findings.concat(response.ambiguous);
  };
  const hits = await scan(segments);
  const findingAction = { action: 'REDACT' } as const;
  const cuts = segments.map((_, index) =>
    hits
      .filter(({ segment, type }) => segment === index && type === 'CONTROL_TOKEN')
      .map((finding) => ({ start: finding.start, end: finding.end, replacement: '', finding, findingAction })),
  );
  const masks = segments.map((): Edit[] => []);
  for (const hit of hits.concat(await findingsMadeBy(cuts, segments, hits, scan)))
    if (isSensitive(hit.category) || hit.type === 'CANARY')
      masks[hit.segment]?.push({ ...hit, replacement: typePlaceholder(hit) });

  const labelSets = calls.hasModels
    ? [[], ...(models.findOwnTypes && entityRules.size > 0 ? [[...entityRules.keys()].sort()] : [])]
    : [];
  const inputs = segments.flatMap(({ text }, segment) =>
    labelSets.map((labels) => ({ detector: 'ner' as const, text, labels, segment, isRequired: true })),
  );
  const results = await calls.infer(inputs);
  if (!results?.every(({ isComplete }) => isComplete)) throw new Error('the text could not be masked');
  inputs.forEach(({ segment }, index) => {
    for (const { start, end, label, score } of results[index]?.marks ?? [])
      if (score >= settings.ner_confidence_threshold)
        masks[segment]?.push({ start, end, replacement: typePlaceholder({ type: label }) });
  });
  return masks;
}
