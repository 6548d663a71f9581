import type { Detector } from '@sallyport/contracts/proto';
import { InferenceService, ModelWorkers } from '@sallyport/inference-service';
import { type ModelProfile, type Network, valueHypothesis } from '@sallyport/ml/catalog';
import { ModelFolder } from '@sallyport/ml/download';
import { Logger, Settings } from '@sallyport/platform/runtime';
import { bodyOf } from '../../support/caller';
import { says } from '../../support/chat-scripts';
import { MockProvider } from '../../support/mock-provider';
import { modelEnvironment } from '../../support/model-environment';
import { newOrg } from '../../support/org';
import { treeOf } from '../cpu';
import { residentMb } from '../memory';
import { addProvider, CHAT } from '../proxied';
import type { Figure, Scenario } from '../scenario';
import { median, percentilesOf, timed } from '../statistics';
import { modelsOf, withModels } from '../with-models';

const ROUNDS = 40;
const TURNS = 20;
const WORDS = 'budget office report meeting lease travel order summer review draft figure supplier'.split(' ');

/** One sentence of so many short words, which no other `index` shares. */
function sentence(words: number, index: number): string {
  const body = Array.from({ length: words - 2 }, (_, at) => (at % 2 ? 'the' : WORDS[(at * 5 + index) % WORDS.length]));
  return `Note ${index} ${body.join(' ')}.`;
}

/** The service's whole call, with its queue, tokenizer and process boundary, in turn with a bare run on the same ids. */
async function againstBare(profile: ModelProfile, settings: Settings, service: InferenceService): Promise<Figure[]> {
  process.env.ORT_DISABLE_TELEMETRY = '1';
  const { loadNetwork } = await import('@sallyport/ml/runtime');
  const folder = new ModelFolder(settings.modelHost.dir);
  const cases: [Detector, Network, number, string?][] = [
    ['injection', profile.injection.network, 40],
    ['tier3', profile.nli, 50, 'SSN'],
  ];
  if (profile.ner.kind === 'tagger') cases.push(['ner', profile.ner.network, 50]);
  const figures: Figure[] = [];
  for (const [detector, network, words, type] of cases) {
    const loaded = await loadNetwork(network, (file) => folder.pathOf(file), { precision: 'int8', threads: 1 });
    const times = { ours: [] as number[], bare: [] as number[] };
    for (let round = 0; round < ROUNDS; round += 1) {
      const text = sentence(words, round);
      const tokens = await Promise.all(
        [text, ...(type ? [valueHypothesis(type)] : [])].map((each) => loaded.tokenizer.tokensOf(each)),
      );
      const inputs = loaded.inputsOf(loaded.tokenizer.framed(...tokens.map((each) => each.map(({ id }) => id))));
      const readings = [{ detector, text: 0, labels: type ? [type] : [], bySentence: false, isRequired: true }];
      const request = {
        texts: [text],
        readings,
        budgetMs: 0,
        limitMs: 60_000,
        orgId: '',
        caller: '',
        hasHistory: false,
      };
      times.bare.push(await timed(() => loaded.session.run(inputs)));
      times.ours.push(await timed(() => service.infer(request, {})));
    }
    figures.push(
      { what: `${detector}, ${words} words, p50`, value: median(times.ours), unit: 'ms' },
      {
        what: `${detector}, against bare ONNX Runtime`,
        value: median(times.ours) / median(times.bare),
        unit: 'times',
      },
    );
  }
  return figures;
}

export const modelCallScenario: Scenario = {
  name: 'model-calls',
  summary: 'One window through the inference service, against ONNX Runtime alone on the same tensors',
  async run() {
    const name = await withModels(modelsOf);
    const settings = new Settings({ ...modelEnvironment(), SALLYPORT_MODELS: name, SALLYPORT_MODEL_WORKERS: '1' });
    const workers = new ModelWorkers(settings.models, settings.modelHost, new Logger('bench', 'error'));
    try {
      await workers.start();
      return settings.models.profile
        ? await againstBare(settings.models.profile, settings, new InferenceService(workers))
        : [];
    } finally {
      await workers.close();
    }
  },
};

export const modelChatScenario: Scenario = {
  name: 'model-chat',
  summary: `With models: verify of 50 new words, turn ${TURNS} of a chat against its last message alone, and memory`,
  run: () =>
    withModels(async (product) => {
      const mock = await MockProvider.start(says('Noted.'));
      try {
        const org = await newOrg(product);
        await addProvider(org, mock);
        let index = 0;
        const fresh = (role: string) => ({ role, content: sentence(50, (index += 1)) });
        const post = (path: string, body: object): Promise<number> =>
          timed(async () => bodyOf(await org.admin.post(path, body)));
        const chat = (messages: object[]): Promise<number> => post(CHAT, { model: 'mock/m', messages });
        const history = Array.from({ length: 2 * (TURNS - 1) }, (_, at) => fresh(at % 2 ? 'assistant' : 'user'));
        for (let length = 2; length <= history.length; length += 2) await chat(history.slice(0, length));
        const times = { verify: [] as number[], alone: [] as number[], last: [] as number[] };
        for (let round = 0; round < ROUNDS; round += 1) {
          times.verify.push(await post('/api/v1/verify', { prompt: fresh('user').content }));
          times.alone.push(await chat([fresh('user')]));
          times.last.push(await chat([...history, fresh('user')]));
        }
        return [
          ...percentilesOf('verify', times.verify),
          { what: 'the message alone, p50', value: median(times.alone), unit: 'ms' },
          { what: `turn ${TURNS} against that`, value: median(times.last) / median(times.alone), unit: 'times' },
          {
            what: 'resident, with the model process',
            value: treeOf(product.processes.main ?? NaN).reduce((sum, { pid }) => sum + residentMb(pid), 0),
            unit: 'MB',
          },
        ];
      } finally {
        mock.close();
      }
    }),
};
