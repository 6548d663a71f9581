import { type Finding, isDocument, type Mark, type Segment } from '@sallyport/contracts/proto';
import { overlap, Paragraphs, type Span } from '@sallyport/detection/text';
import { findingsOver } from './edits';
import type { Score } from './inspection';
import { categoryOfModelType, DETECTORS, type PlannedTask } from './model-plan';
import type { Filter, InspectionConfig } from './org-config';

/** A classifier's score of at least this is a finding. */
export const FINDING = 0.5;
/** A topic filter blocks, so it asks for more. */
const TOPIC_MATCH = 0.7;
/** In a document, an injection score that no rule supports is capped here, just below the starter rules' 0.8. */
export const UNBACKED_IN_DOCUMENT = 0.79;

/** A mark that reaches this far beyond the rules' hits may hold a second attack, so it is a finding too. */
const OWN_FINDING_LENGTH = 40;

/** The marks that a model, or the LLM judge, gave for a task. */
export interface TaskResult extends PlannedTask {
  readonly marks: readonly Mark[];
  readonly isComplete: boolean;
  readonly isByJudge?: boolean;
}

export interface Findings {
  /** Ordered by segment, then by start. */
  readonly findings: Finding[];
  /** The scores that were too low to be a finding. */
  readonly lowScores: Score[];
}

export function byPlace(a: Finding, b: Finding): number {
  return a.segment - b.segment || a.start - b.start;
}

/** A classifier's marks that count for a source: only a document has orders planted in it. */
export function marksFor({ marks }: Pick<TaskResult, 'marks'>, { source }: Segment): Mark[] {
  return marks.filter(({ label }) => label !== 'planted' || isDocument(source));
}

/** Applies sources, thresholds and the allow list to the models' marks, and joins them to the findings that are known. */
export function withModelFindings(
  known: readonly Finding[],
  results: readonly TaskResult[],
  segments: readonly Segment[],
  config: InspectionConfig,
  filters: readonly Filter[],
): Findings {
  const bySegment = segments.map((): Finding[] => []);
  for (const finding of known) bySegment[finding.segment]?.push({ ...finding });
  const lowScores: Score[] = [];
  for (const result of results) {
    const [segment, findings] = [segments[result.segment], bySegment[result.segment]];
    if (!segment || !findings) continue;
    const candidates = new FindingBuilder(result, segment, findings, config, filters).candidates();
    for (const each of candidates)
      (each.confidence >= FINDING || DETECTORS[result.purpose] === 'ner' ? findings : lowScores).push(each);
  }
  return { findings: bySegment.flat().sort(byPlace), lowScores };
}

class FindingBuilder {
  constructor(
    private readonly result: TaskResult,
    private readonly segment: Segment,
    /** The segment's findings so far. */
    private readonly known: readonly Finding[],
    private readonly config: InspectionConfig,
    private readonly filters: readonly Filter[],
  ) {}

  candidates(): Finding[] {
    const { purpose, marks } = this.result;
    if (purpose === 'injection') return this.injections();
    if (purpose === 'toxicity') return merged(marks.map((mark) => this.finding('TOXICITY', mark, mark.score)));
    if (purpose === 'off_topic') return this.offTopic();
    return purpose === 'topic_filter' ? this.topics() : this.entities();
  }

  /** Where a rule has a hit too, the higher of the two confidences holds, on the rule's span. */
  private injections(): Finding[] {
    const { source, text } = this.segment;
    const hits = this.known.filter(({ type }) => type === 'PROMPT_INJECTION');
    let paragraphs: Paragraphs | undefined;
    const marks = marksFor(this.result, this.segment);
    const near = findingsOver(marks, hits);
    const alone = marks.flatMap((mark, index) => {
      if (mark.score < FINDING) return this.finding('PROMPT_INJECTION', mark, mark.score);
      const backing = (near[index] ?? []).filter((hit) => overlap(hit, mark));
      for (const hit of backing) hit.confidence = Math.max(hit.confidence, rounded(mark.score));
      if (backing.length > 0 && (this.result.isByJudge || lengthOutside(mark, backing) < OWN_FINDING_LENGTH)) return [];
      const confidence = isDocument(source) ? Math.min(mark.score, UNBACKED_IN_DOCUMENT) : mark.score;
      return this.finding('PROMPT_INJECTION', (paragraphs ??= new Paragraphs(text)).widen(mark), confidence);
    });
    return merged(alone);
  }

  /** A text is on topic if any part of it is about any allowed topic, so only the whole of it can be off. */
  private offTopic(): Finding[] {
    const { marks, isComplete } = this.result;
    if (!isComplete || marks.length === 0) return [];
    const nearest = marks.reduce((most, { score }) => Math.max(most, score), 0);
    return [this.finding('OFF_TOPIC', { start: 0, end: this.segment.text.length }, 1 - nearest)];
  }

  private topics(): Finding[] {
    return this.filters.flatMap(({ id, config: { topics = [], sources } }) => {
      const applies = !sources?.length || sources.includes(this.segment.source);
      const mark = this.result.marks.find(
        ({ label, score }) => applies && score >= TOPIC_MATCH && topics.includes(label),
      );
      return mark ? { ...this.finding('TOPIC', mark, mark.score), rule: id } : [];
    });
  }

  private entities(): Finding[] {
    const { settings, entityRules, isAllowed } = this.config;
    const types = new Set(this.result.marks.map(({ label }) => label));
    const rivals = this.known.filter(({ type }) => types.has(type)).sort(byPlace);
    const sure = this.result.marks.filter(({ score }) => score >= settings.ner_confidence_threshold);
    const entities = merged(
      sure.map((mark) => this.finding(mark.label, mark, mark.score)),
      0,
    );
    const near = findingsOver(entities, rivals);
    return entities
      .filter(
        ({ type, start, end }, index) =>
          !near[index]?.some((rival) => rival.type === type && rival.start <= start && end <= rival.end),
      )
      .filter((entity) => !isAllowed(this.segment.text.slice(entity.start, entity.end)))
      .map((entity) => {
        const own = this.result.purpose === 'own_types' ? entityRules.get(entity.type) : undefined;
        return own ? { ...entity, rule: own.name, tier: own.tier } : entity;
      });
  }

  private finding(type: string, { start, end }: Span, score: number): Finding {
    const { purpose, segment, isByJudge } = this.result;
    const { source, location } = this.segment;
    const detector = DETECTORS[purpose];
    const rule = isByJudge ? 'llm-assist' : `model-${detector}`;
    return {
      type,
      category: categoryOfModelType(type),
      tier: 2,
      confidence: rounded(score),
      rule,
      detector,
      segment,
      start,
      end,
      source,
      location,
    };
  }
}

export function rounded(score: number): number {
  return Math.round(score * 1000) / 1000;
}

function lengthOutside({ start, end }: Span, others: readonly Span[]): number {
  const inside = others.reduce((sum, other) => sum + Math.min(end, other.end) - Math.max(start, other.start), 0);
  return end - start - inside;
}

/** Merges the overlapping findings of each type whose confidence is at least `from`. */
function merged(findings: Finding[], from = FINDING): Finding[] {
  const latest = new Map<string, Finding>();
  return findings.sort(byPlace).filter((finding) => {
    if (finding.confidence < from) return true;
    const last = latest.get(finding.type);
    if (!last || !overlap(last, finding)) return latest.set(finding.type, finding);
    last.end = Math.max(last.end, finding.end);
    last.confidence = Math.max(last.confidence, finding.confidence);
    return false;
  });
}
