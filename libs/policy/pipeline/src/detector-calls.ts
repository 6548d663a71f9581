import {
  type Detector,
  type InferRequest,
  type ModelResult,
  type ModelTask,
  RequestError,
  type ScanResponse,
  type Segment,
  type Watch,
} from '@sallyport/contracts/proto';
import type { InspectionRequest, Ports } from './inspection';
import { type Filter, filtersFor, type InspectionConfig, withPart } from './org-config';

/** The entry in `degraded` when the screen's score stands because an encoder could not check it in time. */
export const SECOND_OPINION = 'second_opinion';

/** A text for a model to read, and the segment that it comes from. */
export interface ModelInput extends Pick<ModelTask, 'detector' | 'labels' | 'isRequired'> {
  readonly text: string;
  readonly segment: number;
  readonly bySentence?: boolean;
}

/** Makes one request's calls to the detectors and keeps track of how they went. A failure is recorded, never thrown. */
export class DetectorCalls {
  readonly failed = new Set<string>();
  /** The detectors that were not available, and that the request can do without. */
  readonly missing = new Set<string>();
  readonly timedOut = new Set<string>();
  /** Whether each detector that was called has read all that it was given. */
  readonly finished = new Map<string, boolean>();
  /** The detectors that ran out of budget, by segment. */
  readonly unread = new Map<number, Set<Detector>>();
  readonly filters: Filter[];
  readonly conversation: string;
  encoderVersion?: string;
  screenVersion?: string;
  isReloading = false;
  private readonly startedAt = performance.now();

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

  /** Whether there are encoders, and the organization uses them. */
  get hasModels(): boolean {
    return Boolean(this.ports.models && this.config.models.profile) && this.config.settings.engine !== 'disabled';
  }

  /** Whether the organization uses encoders, and their first download is still under way. */
  get areModelsLoading(): boolean {
    return this.config.models.state === 'loading' && this.config.settings.engine !== 'disabled';
  }

  /** What is left of the time for the models that the request must wait for. */
  get limitLeftMs(): number {
    return this.left(this.ports.models?.limitMs ?? Infinity);
  }

  async scan(
    segments: Segment[],
    { watch, wantDecoded = false, screen }: { watch?: Watch; wantDecoded?: boolean; screen?: boolean } = {},
  ): Promise<ScanResponse | undefined> {
    const { caller, canaryTokens = [] } = this.request;
    const filterIds = this.filters.map(({ id }) => id);
    try {
      const response = await withPart(this.config.scanner, (configDigest, config) =>
        this.ports.scan({
          segments,
          configDigest,
          config,
          canaryTokens,
          wantDecoded,
          caller,
          filterIds,
          watch,
          screen,
        }),
      );
      for (const detector of response.failed) this.failed.add(detector);
      for (const id of response.timedOut) this.timedOut.add(id);
      this.note('rules', true);
      this.screenVersion ??= response.screen?.version;
      // A scanner of an earlier release has no screen, and its silence must not read as a clean text.
      if (screen && !response.screen) this.failed.add('injection');
      return response;
    } catch {
      this.failed.add('scanner');
      return undefined;
    }
  }

  /** One result for each input, or none if the call failed. */
  async infer(inputs: readonly ModelInput[]): Promise<ModelResult[] | undefined> {
    const { isProxied, segments } = this.request;
    // Where unread text blocks a request, no earlier turn with unread text has reached a provider.
    const hasHistory =
      isProxied && segments[0]?.location === 'prompt' && this.config.settings.on_uninspectable === 'allow';
    try {
      const results = await this.callModels(inputs, { hasHistory });
      inputs.forEach(({ detector, segment, isRequired }, index) => {
        const isComplete = results[index]?.isComplete === true;
        this.note(detector, isComplete);
        if (!isComplete && isRequired) this.failed.add(detector);
        else if (!isComplete) this.unread.set(segment, (this.unread.get(segment) ?? new Set<Detector>()).add(detector));
      });
      return results;
    } catch (error) {
      this.failed.add('inference');
      this.isReloading ||= error instanceof RequestError && error.code === 'nge_reloading';
      for (const { detector } of inputs) this.note(detector, false);
      return undefined;
    }
  }

  /** Like `infer`, but the screen has read these texts already, so a missing result only marks the request as degraded. */
  async secondOpinions(inputs: readonly ModelInput[]): Promise<ModelResult[]> {
    const results = await this.callModels(inputs, { isSecondOpinion: true }).catch((): ModelResult[] => []);
    if (inputs.some((_, index) => !results[index]?.isComplete)) this.missing.add(SECOND_OPINION);
    return results;
  }

  note(detector: string, isComplete: boolean): void {
    this.finished.set(detector, isComplete && (this.finished.get(detector) ?? true));
  }

  private async callModels(
    inputs: readonly ModelInput[],
    options: Pick<InferRequest, 'hasHistory' | 'isSecondOpinion'>,
  ): Promise<ModelResult[]> {
    if (inputs.length === 0 || !this.ports.models) return [];
    // A text that several models read is sent once.
    const texts: string[] = [];
    const readings = inputs.map(({ text, detector, labels, isRequired, bySentence = false }): ModelTask => {
      if (texts.at(-1) !== text) texts.push(text);
      return { detector, labels, isRequired, bySentence, text: texts.length - 1 };
    });
    const times = { budgetMs: this.left(this.config.settings.model_budget_ms), limitMs: this.limitLeftMs };
    const { results, modelVersion } = await this.ports.models.infer(
      { texts, readings, caller: this.request.caller, ...options, ...times },
      this.conversation,
    );
    this.encoderVersion = modelVersion;
    return results;
  }

  private left(ms: number): number {
    return Math.max(0, Math.round(this.startedAt + ms - performance.now()));
  }
}
