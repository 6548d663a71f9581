import type { Detector, Mark } from '@sallyport/contracts/proto';
import { normalize, unescapeText } from '@sallyport/detection/text';
import {
  calibrate,
  inWords,
  type ModelProfile,
  type Network,
  networksOf,
  type PinnedFile,
  topicHypothesis,
  valueHypothesis,
} from '@sallyport/ml/catalog';
import type { Precision } from '@sallyport/ml/onnx-convert';
import { classify, entailment } from './classify';
import { Gliner } from './gliner';
import { type LoadedNetwork, loadNetwork, type LoadOptions } from './network';
import { tagEntities } from './tagger';

/** A GLiNER span under this scores too low to pass any threshold. */
const SPAN_FLOOR = 0.1;
/** An email address, a URL, or a code of letters and digits. The rules find these, so a name inside one is not reported again. */
const NOT_PROSE = /[\w.+-]{1,64}@[\w-]+\.[\w.-]+|\b[a-z]{2,10}:\/\/[^\s"'<>]+|\b[a-z]{0,40}\d{4}\w*/gi;
const NAME_TYPES = ['PERSON', 'ORG', 'LOCATION'];

/** The models of one profile, loaded. A call blocks its thread and cannot be interrupted. */
export class LoadedModels {
  private constructor(
    private readonly profile: ModelProfile,
    private readonly networks: ReadonlyMap<Network, LoadedNetwork>,
    readonly precision: Precision,
  ) {}

  /** Only NER uses several threads. A request waits for it most often, and the smaller models gain little from them. */
  static async load(
    profile: ModelProfile,
    pathOf: (file: PinnedFile) => string,
    { precision, threads }: LoadOptions,
  ): Promise<LoadedModels> {
    const networks = new Map<Network, LoadedNetwork>();
    for (const network of networksOf(profile)) {
      const options = { precision, threads: network === profile.ner.network ? threads : 1 };
      networks.set(network, await loadNetwork(network, pathOf, options));
    }
    return new LoadedModels(profile, networks, precision);
  }

  async release(): Promise<void> {
    for (const { session } of this.networks.values()) await session.release();
  }

  /** Calibrated scores for one window, which is read as the rules read it: normalised, and with its escapes undone. */
  async read(detector: Detector, window: string, labels: readonly string[]): Promise<Mark[]> {
    const normal = normalize(window);
    const { mapped } = unescapeText(normal.text);
    if (detector === 'ner') {
      const entities = await this.entitiesIn(mapped.text, labels);
      return entities.map((mark) => ({ ...mark, ...normal.toOriginal(mapped.toOriginal(mark)) }));
    }
    const scores = await this.scoresOf(detector, mapped.text, labels);
    return scores.map(([label, score]) => ({ start: 0, end: window.length, label, score }));
  }

  loaded(network: Network): LoadedNetwork {
    const loaded = this.networks.get(network);
    if (!loaded) throw new Error(`${network.weights.repository} is not in the profile`);
    return loaded;
  }

  private async scoresOf(
    detector: Exclude<Detector, 'ner'>,
    text: string,
    labels: readonly string[],
  ): Promise<[string, number][]> {
    const nli = this.loaded(this.profile.nli);
    if (detector === 'topics' || detector === 'tier3') {
      const hypothesisOf = detector === 'topics' ? topicHypothesis : valueHypothesis;
      return Promise.all(
        labels.map(async (label) => [label, calibrate(await entailment(nli, text, hypothesisOf(label)), [])]),
      );
    }
    const model = this.profile[detector];
    if (model.kind === 'zero-shot')
      return [['toxic', calibrate(await entailment(nli, text, model.hypothesis), model.calibration)]];
    const raw = await classify(this.loaded(model.network), model.activation, text);
    return Object.entries(model.scores).map(([label, { outputs, calibration }]) => [
      label,
      calibrate(Math.max(...outputs.map((output) => raw[output] ?? 0)), calibration),
    ]);
  }

  /** Finds entities of `ownTypes`, or of the default types if that list is empty. */
  private async entitiesIn(text: string, ownTypes: readonly string[]): Promise<Mark[]> {
    const { ner } = this.profile;
    const network = this.loaded(ner.network);
    let marks: Mark[];
    if (ner.kind === 'gliner') {
      const types = new Map(
        ownTypes.length > 0 ? ownTypes.map((type) => [inWords(type), type]) : Object.entries(ner.labels),
      );
      const found = await new Gliner(network, ner.maxWidth).find(text, [...types.keys()], SPAN_FLOOR);
      marks = found.map((mark) => ({ ...mark, label: types.get(mark.label) ?? mark.label }));
    } else if (ownTypes.length > 0) throw new Error('this profile has no zero-shot NER');
    else marks = await tagEntities(network, ner.tags, text);

    const codes = [...text.matchAll(NOT_PROSE)];
    const isName = ({ start, end }: Mark): boolean =>
      /\p{L}.*\p{L}|\p{Lo}/su.test(text.slice(start, end)) &&
      !codes.some(({ 0: code, index }) => index <= start && end <= index + code.length);
    return marks
      .filter((mark) => !NAME_TYPES.includes(mark.label) || isName(mark))
      .map((mark) => ({ ...mark, score: calibrate(mark.score, ner.calibration) }));
  }
}
