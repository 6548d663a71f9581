import type { WindowShape } from '@sallyport/detection/text';
import type { Architecture } from '@sallyport/ml/onnx-convert';
import type { Calibration } from './calibration';

/** A file on a model hub. */
export interface PinnedFile {
  readonly repository: string;
  readonly revision: string;
  readonly path: string;
  readonly sha256: string;
  readonly bytes: number;
}

export interface Network {
  readonly licence: string;
  readonly weights: PinnedFile;
  readonly tokenizer: PinnedFile;
  /** The most tokens in one run, special tokens included. */
  readonly maxTokens: number;
  /** For weights in the safetensors format, which are turned into ONNX as they load. */
  readonly architecture?: Architecture;
  /** A safetensors file of this package, which is merged into the weights. */
  readonly adapter?: string;
}

/** Tags each token as the beginning or the inside of an entity. It knows only the types that it was trained on. */
export interface Tagger {
  readonly kind: 'tagger';
  readonly network: Network;
  /** The finding type of each output, with `B-` or `I-` before it; `O` for what is no finding. */
  readonly tags: readonly string[];
  readonly calibration: Calibration;
}

/** GLiNER in span mode, which finds whatever its prompt names. */
export interface SpanFinder {
  readonly kind: 'gliner';
  readonly network: Network;
  /** The finding type of each default label. Their order changes the scores. */
  readonly labels: Readonly<Record<string, string>>;
  /** The longest span, in words. */
  readonly maxWidth: number;
  readonly calibration: Calibration;
}

export interface Classifier {
  readonly kind: 'classifier';
  readonly network: Network;
  readonly activation: 'softmax' | 'sigmoid';
  /** Each score is the highest of some outputs. */
  readonly scores: Readonly<Record<string, { readonly outputs: readonly number[]; readonly calibration: Calibration }>>;
  readonly window: Window;
}

/** Asks the profile's NLI model whether a hypothesis is true of the text. */
export interface ZeroShotClassifier {
  readonly kind: 'zero-shot';
  readonly hypothesis: string;
  readonly calibration: Calibration;
  readonly window: Window;
}

export interface Window extends WindowShape {
  /** Sentences do not share a window. */
  readonly bySentence?: boolean;
}

/** A model for each job. */
export interface ModelProfile {
  readonly name: string;
  readonly description: string;
  readonly ner: Tagger | SpanFinder;
  /** Its first output is entailment, and its second the lack of it. */
  readonly nli: Network;
  /** Scores `attack`, in any text, and `planted`, for an order to the model that stands in a document. */
  readonly injection: Classifier;
  readonly toxicity: Classifier | ZeroShotClassifier;
}
