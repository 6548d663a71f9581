import type { Classifier } from '@sallyport/ml/catalog';
import { sigmoid, softmax } from './activations';
import type { LoadedNetwork } from './network';
import { overlapping } from './tokenizer';

/** Each output's highest probability, over as many runs as the text needs. `second` is the other text of a pair. */
export async function classify(
  network: LoadedNetwork,
  activation: Classifier['activation'],
  text: string,
  second?: string,
): Promise<number[]> {
  const { tokenizer, maxTokens } = network;
  const idsOf = async (each: string): Promise<number[]> => (await tokenizer.tokensOf(each)).map(({ id }) => id);
  const rest = second === undefined ? [] : [(await idsOf(second)).slice(0, maxTokens / 2)];
  let highest: number[] = [];
  for (const ids of overlapping(await idsOf(text), maxTokens - tokenizer.framed([], ...rest).length)) {
    const logits = await network.logits(tokenizer.framed(ids, ...rest));
    const scores = activation === 'softmax' ? softmax(logits) : Array.from(logits, sigmoid);
    highest = scores.map((score, index) => Math.max(score, highest[index] ?? 0));
  }
  return highest;
}

/** How surely an NLI model takes the hypothesis to follow from the premise. */
export async function entailment(network: LoadedNetwork, premise: string, hypothesis: string): Promise<number> {
  return (await classify(network, 'softmax', premise, hypothesis))[0] ?? 0;
}
