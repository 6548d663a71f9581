import type { ModelProfile } from './profile';
import { PROFILES } from './profiles';

/** The models that a deployment runs. */
export class Models {
  /** None when they are off or missing. */
  readonly profile?: ModelProfile;

  /** A profile's name, or `off`. With neither, models are wanted and there are none. */
  constructor(readonly name?: string) {
    this.profile = PROFILES.find((each) => each.name === name);
  }

  get areMissing(): boolean {
    return this.name === undefined;
  }

  get findOwnTypes(): boolean {
    return this.profile?.ner.kind === 'gliner';
  }

  /** What NER finds without being told. Missing models answer for the types that every profile finds. */
  get entityTypes(): string[] {
    const ner = this.profile?.ner;
    return ner?.kind === 'gliner' ? [...new Set(Object.values(ner.labels))] : ['PERSON', 'ORG', 'LOCATION'];
  }
}

export const MODELS_OFF = new Models('off');
