import type { ModelProfile } from './profile';
import { DEFAULT_PROFILE, PROFILES } from './profiles';

/** `loading` lasts from the start until the first attempt to get the models has ended. If it failed, they are `missing`. */
export const MODEL_STATES = ['loading', 'missing', 'ready'] as const;
export type ModelState = (typeof MODEL_STATES)[number];

/** The encoder models that a deployment runs, and whether they can be used yet. */
export class Models {
  /** The profile that is in use or on its way. There is none when models are off. */
  readonly wanted?: ModelProfile;
  private current: ModelState;

  /**
   * Takes a profile's name, or `off`. A named profile is loaded before the product serves, so it counts as ready. With no
   * name, the default profile is wanted, and the product serves without it until it is ready.
   */
  constructor(name?: string) {
    this.wanted = name === undefined ? DEFAULT_PROFILE : PROFILES.find((each) => each.name === name);
    this.current = name === undefined ? 'loading' : 'ready';
  }

  get state(): ModelState {
    return this.current;
  }

  /** Models that are ready stay so. A later failure is a detector failure, and must not be mistaken for a slow start. */
  set state(state: ModelState) {
    if (this.current !== 'ready') this.current = state;
  }

  /** Whether models are wanted and cannot be used yet. */
  get areMissing(): boolean {
    return this.current !== 'ready';
  }

  /** The profile that can be used now. */
  get profile(): ModelProfile | undefined {
    return this.areMissing ? undefined : this.wanted;
  }

  /** A profile's name, `off`, `loading` or `missing`. */
  get name(): string {
    return this.areMissing ? this.current : (this.wanted?.name ?? 'off');
  }

  get findOwnTypes(): boolean {
    return this.wanted?.ner.kind === 'gliner';
  }

  /** The types that NER finds when it is given no labels. */
  get entityTypes(): string[] {
    const ner = this.wanted?.ner;
    return ner?.kind === 'gliner' ? [...new Set(Object.values(ner.labels))] : ['PERSON', 'ORG', 'LOCATION'];
  }
}

export const MODELS_OFF = new Models('off');
