import {
  type Detector,
  type ModelResult,
  type ModelTask,
  RequestError,
  type ScanResponse,
  type Segment,
  type Watch,
} from '@sallyport/contracts/proto';
import type { InspectionRequest, Ports } from './inspection';
import { type Filter, filtersFor, type InspectionConfig, withPart } from './org-config';

/** A reading with its text, and the segment that the text comes from. */
export interface Question extends Pick<ModelTask, 'detector' | 'labels' | 'isRequired'> {
  readonly text: string;
  readonly segment: number;
  readonly bySentence?: boolean;
}

/** One request's calls to the detectors, and what came of them. A failure is never thrown, but named. */
export class Calls {
  readonly failed = new Set<string>();
  /** What was not there to be called, and that the request can do without. */
  readonly missing = new Set<string>();
  readonly timedOut = new Set<string>();
  /** Whether each detector that was called has read all that it was given. */
  readonly finished = new Map<string, boolean>();
  /** The detectors that ran out of budget, by segment. */
  readonly unread = new Map<number, Set<Detector>>();
  readonly filters: Filter[];
  readonly conversation: string;
  modelVersion?: string;
  isReloading = false;
  private startedAt = performance.now();

  constructor(
    readonly ports: Ports,
    readonly config: InspectionConfig,
    readonly request: InspectionRequest,
  ) {
    const { segments, subject, caller } = request;
    this.filters = segments.some(({ location }) => location === 'prompt') ? filtersFor(config, subject.groupIds) : [];
    // Many conversations share a system prompt, and few their first question.
    this.conversation =
      request.conversation ?? caller + (segments.find(({ source }) => source === 'user')?.text.slice(0, 256) ?? '');
    for (const name of request.failed ?? []) this.failed.add(name);
    if (config.models.areMissing) this.missing.add('models');
  }

  /** Whether there are models, and the organization uses them. */
  get hasModels(): boolean {
    return Boolean(this.ports.models && this.config.models.profile) && this.config.settings.engine !== 'disabled';
  }

  /** What is left of the time for the models that the request must wait for. */
  get limitLeftMs(): number {
    return this.left(this.ports.models?.limitMs ?? Infinity);
  }

  /** Gives the models their time afresh. */
  restartClock(): void {
    this.startedAt = performance.now();
  }

  async scan(
    segments: Segment[],
    { watch, wantDecoded = false }: { watch?: Watch; wantDecoded?: boolean } = {},
  ): Promise<ScanResponse | undefined> {
    const { caller, canaryTokens = [] } = this.request;
    const filterIds = this.filters.map(({ id }) => id);
    try {
      const response = await withPart(this.config.scanner, (configDigest, config) =>
        this.ports.scan({ segments, configDigest, config, canaryTokens, wantDecoded, caller, filterIds, watch }),
      );
      for (const detector of response.failed) this.failed.add(detector);
      for (const id of response.timedOut) this.timedOut.add(id);
      this.note('rules', true);
      return response;
    } catch {
      this.failed.add('scanner');
      return undefined;
    }
  }

  /** One result for each question, or none if the call failed. */
  async infer(questions: readonly Question[]): Promise<ModelResult[] | undefined> {
    if (questions.length === 0 || !this.ports.models) return [];
    // A text that several models read travels once.
    const texts: string[] = [];
    const readings = questions.map(({ text, segment, bySentence = false, ...reading }): ModelTask => {
      if (texts.at(-1) !== text) texts.push(text);
      return { ...reading, text: texts.length - 1, bySentence };
    });
    const times = { budgetMs: this.left(this.config.settings.model_budget_ms), limitMs: this.limitLeftMs };
    // Where unread text blocks, none of it has gone ahead.
    const hasHistory = this.request.waitsFor === 'acting' && this.config.settings.on_uninspectable === 'allow';
    try {
      const { results, modelVersion } = await this.ports.models.infer(
        { texts, readings, caller: this.request.caller, hasHistory, ...times },
        this.conversation,
      );
      this.modelVersion = modelVersion;
      questions.forEach(({ detector, segment, isRequired }, index) => {
        const isComplete = results[index]?.isComplete === true;
        this.note(detector, isComplete);
        if (!isComplete && isRequired) this.failed.add(detector);
        else if (!isComplete) this.unread.set(segment, (this.unread.get(segment) ?? new Set<Detector>()).add(detector));
      });
      return results;
    } catch (error) {
      this.failed.add('inference');
      this.isReloading ||= error instanceof RequestError && error.code === 'nge_reloading';
      for (const { detector } of questions) this.note(detector, false);
      return undefined;
    }
  }

  note(detector: string, isComplete: boolean): void {
    this.finished.set(detector, isComplete && (this.finished.get(detector) ?? true));
  }

  private left(ms: number): number {
    return Math.max(0, Math.round(this.startedAt + ms - performance.now()));
  }
}
