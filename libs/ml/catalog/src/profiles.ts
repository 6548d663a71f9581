import adapter from '../../../../models/injection-adapter.json';
import {
  DEBERTA_NLI,
  DISTILBERT_NER,
  GLINER_PII,
  HORIZON_INJECTION,
  MINILM_INJECTION,
  MINILM_TOXICITY,
} from './networks';
import type { ModelProfile, Network, PinnedFile } from './profile';

/** For a classifier that has not been measured with the product. It reaches the blocking score only when nearly certain. */
const UNMEASURED = {
  outputs: [1],
  calibration: [
    [0.5, 0.5],
    [0.999, 0.8],
  ],
};

const full: ModelProfile = {
  name: 'full',
  description: "published models for each job; finds an organization's own entity types",
  ner: {
    kind: 'gliner',
    network: GLINER_PII,
    labels: {
      name: 'PERSON',
      organization: 'ORG',
      'location address': 'LOCATION',
      'location city': 'LOCATION',
      'location country': 'LOCATION',
      'phone number': 'PHONE_NUMBER',
      'email address': 'EMAIL_ADDRESS',
      dob: 'DATE_OF_BIRTH',
      condition: 'MEDICAL_RECORD',
    },
    maxWidth: 12,
    calibration: [[0.3, 0.6]],
  },
  nli: DEBERTA_NLI,
  injection: {
    kind: 'classifier',
    network: HORIZON_INJECTION,
    activation: 'softmax',
    scores: { attack: UNMEASURED, planted: UNMEASURED },
    window: { size: 1200, overlap: 240 },
  },
  toxicity: {
    kind: 'classifier',
    network: MINILM_TOXICITY,
    activation: 'sigmoid',
    scores: { toxic: { outputs: [0, 1, 2, 3, 4, 5], calibration: [[0.7, 0.5]] } },
    window: { size: 600, overlap: 120 },
  },
};

const compact: ModelProfile = {
  name: 'compact',
  description: 'small English models; finds people, organizations and places',
  ner: {
    kind: 'tagger',
    network: DISTILBERT_NER,
    tags: ['O', 'B-PERSON', 'I-PERSON', 'B-ORG', 'I-ORG', 'B-LOCATION', 'I-LOCATION', 'O', 'O'],
    calibration: [[0.5, 0.6]],
  },
  nli: DEBERTA_NLI,
  injection: {
    kind: 'classifier',
    network: MINILM_INJECTION,
    activation: 'sigmoid',
    scores: {
      attack: { outputs: [0], calibration: adapter.calibration.attack },
      planted: { outputs: [1], calibration: adapter.calibration.planted },
    },
    window: { ...adapter.window, bySentence: adapter.window.kind === 'sentence' },
  },
  toxicity: {
    kind: 'zero-shot',
    hypothesis: 'This text contains toxic language.',
    calibration: [[0.9, 0.5]],
    window: { size: 600, overlap: 120 },
  },
};

/** The profile that the docs measure. Any other has to be named. */
export const DEFAULT_PROFILE = compact;
export const PROFILES: readonly ModelProfile[] = [compact, full];

export function networksOf({ ner, nli, injection, toxicity }: ModelProfile): Network[] {
  return [ner.network, injection.network, ...(toxicity.kind === 'classifier' ? [toxicity.network] : []), nli];
}

export function filesOf(profile: ModelProfile): PinnedFile[] {
  return [...new Set(networksOf(profile).flatMap(({ weights, tokenizer }) => [weights, tokenizer]))];
}
