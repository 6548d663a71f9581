import { DEFAULT_ORG_SETTINGS } from '@sallyport/contracts/proto';
import { compileRuleset, scanText } from '@sallyport/detection/rules';
import { packageFile } from '@sallyport/platform/runtime';
import { type Answer, bodyOf } from '../../support/caller';
import { runCommand } from '../../support/command';
import { MockProvider } from '../../support/mock-provider';
import { message, type Part } from '../../support/native-scripts';
import { newOrg, type Org } from '../../support/org';
import type { Product } from '../../support/product';
import { Corpus, type Excerpt, requestAfter, resultsIn, TURNS } from '../conversations';
import { prose } from '../prose';
import type { Figure, Scenario } from '../scenario';
import { median, percentilesOf } from '../statistics';
import { startWithModels } from '../with-models';

const BUDGET_MS = DEFAULT_ORG_SETTINGS.model_budget_ms;
const SHORT_TURNS = 9;

interface Turn {
  readonly answer: Answer;
  /** From sending the request to the end of its answer. The provider answers at once. */
  readonly ms: number;
  /** The tool results as the provider got them. */
  readonly received: unknown[];
}

/** An organization under the `coding-agent` policy, with a provider of its own. */
class Agent {
  private constructor(
    readonly org: Org,
    private readonly mock: MockProvider,
  ) {}

  static async start(product: Product, mock: MockProvider): Promise<Agent> {
    const org = await newOrg(product);
    const provider = { name: 'mock', kind: 'anthropic', allow_unlisted_models: true, base_url: mock.url };
    await org.admin.create('/api/admin/providers', provider);
    const { status, stderr } = await runCommand(['policy', 'apply', packageFile('deploy/policies/coding-agent.yaml')], {
      env: { SALLYPORT_URL: product.url, SALLYPORT_KEY: org.admin.key },
    });
    if (status !== 0) throw new Error(stderr);
    return new Agent(org, mock);
  }

  /** The model answers by asking for the `next` files. */
  async turn(read: readonly Excerpt[], next: readonly Excerpt[], task: string): Promise<Turn> {
    const calls = next.map(({ path }): Part => ({ calls: 'read_file', args: [JSON.stringify({ path })] }));
    let received: unknown[] = [];
    this.mock.script = (call) => {
      received = resultsIn(call.body);
      call.json(message({ says: ['I will read on.'] }, ...calls).whole);
    };
    const body = JSON.stringify(requestAfter(read, task));
    const startedAt = performance.now();
    const answer = await this.org.admin.post('/v1/messages', body);
    return { answer, ms: performance.now() - startedAt, received };
  }

  /** Throws unless the models were asked. */
  async unreadIn({ answer }: Turn): Promise<number> {
    const { model_version, uninspected = [] } = await this.org.recordOf(answer);
    if (!model_version) throw new Error('this needs the models: run `npm run sallyport -- models pull`');
    return (uninspected as string[]).length;
  }
}

async function withAgents<T>(work: (start: () => Promise<Agent>) => Promise<T>): Promise<T> {
  const product = await startWithModels({ mode: 'serve' });
  const mock = await MockProvider.start(() => undefined);
  mock.keepsCalls = false;
  try {
    return await work(() => Agent.start(product, mock));
  } finally {
    mock.close();
    await product.stop();
  }
}

const taskOf = (seed: number): string => `Find out why build ${seed} fails, and fix it.`;

export const agentFilesScenario: Scenario = {
  name: 'agent-files',
  summary: `Conversations of ${TURNS} real files under the coding-agent policy, with models: what is refused or altered`,
  run: ({ conversations, signal }) =>
    withAgents(async (start) => {
      const [agent, corpus, ruleset] = [await start(), new Corpus(), compileRuleset()];
      const counts = { refused: 0, altered: 0, cut: 0, characters: 0 };
      for (let seed = 0; seed < conversations; seed += 1) {
        signal.throwIfAborted();
        const files = corpus.conversation(seed);
        // A model can only alter a file by confirming a rule's hit, so each such file first gets a turn of its own.
        const suspects = files.filter(({ text }) =>
          scanText(text, { source: 'tool_result', ruleset }).hits.some(({ type }) => type === 'PROMPT_INJECTION'),
        );
        for (const file of suspects) while ((await agent.unreadIn(await agent.turn([file], [], taskOf(seed)))) > 0);
        // The last turn has the text of all the others, and its answer all their calls.
        const last = await agent.turn(files, files, taskOf(seed));
        await agent.unreadIn(last);
        if (last.answer.status !== 200) counts.refused += 1;
        if (last.answer.status !== 200) console.log(`  refused: ${last.answer.text}`);
        files.forEach(({ path, text }, index) => {
          counts.characters += text.length;
          const received = (last.received[index] as string | undefined) ?? text;
          if (received === text) return;
          counts.altered += 1;
          if (received.includes('[REDACTED-')) counts.cut += 1;
          console.log(`  altered: ${path}`);
        });
      }
      return [
        { what: 'conversations', value: conversations, unit: '' },
        { what: 'characters in each', value: counts.characters / conversations, unit: '' },
        { what: 'refused', value: counts.refused, unit: '' },
        { what: 'files altered', value: (100 * counts.altered) / (conversations * TURNS), unit: '%' },
        { what: 'files altered for good', value: (100 * counts.cut) / (conversations * TURNS), unit: '%' },
      ];
    }),
};

export const agentDelayScenario: Scenario = {
  name: 'agent-delay',
  summary: `One such conversation turn by turn, beside the same on rules alone, and then turns of 200 words`,
  run: ({ signal }) =>
    withAgents(async (start) => {
      const [agent, byRules] = [await start(), await start()];
      await byRules.org.configure({ engine: 'disabled' });
      const timed = async (who: Agent, read: Excerpt[], next: Excerpt[] = []): Promise<Turn> => {
        signal.throwIfAborted();
        const turn = await who.turn(read, next, taskOf(0));
        bodyOf(turn.answer);
        return turn;
      };
      const files = new Corpus().conversation(0);
      for (const who of [agent, byRules]) await timed(who, [words(0)]);

      const turns: { all: Turn; rules: Turn }[] = [];
      for (let count = 1; count <= TURNS; count += 1) {
        const [read, next] = [files.slice(0, count), files.slice(count, count + 1)];
        turns.push({ rules: await timed(byRules, read, next), all: await timed(agent, read, next) });
      }
      const unread = await agent.unreadIn(turns.at(-1)?.all ?? (await timed(agent, files)));

      const short = { alone: [] as number[], added: [] as number[], rules: [] as number[] };
      for (let index = 1; index <= SHORT_TURNS; index += 1) {
        files.push(words(index));
        short.rules.push((await timed(byRules, files)).ms);
        short.added.push((await timed(agent, files)).ms);
        short.alone.push((await timed(agent, [words(SHORT_TURNS + index)])).ms);
      }
      const [alone, added, rules] = [median(short.alone), median(short.added), median(short.rules)];
      const worst = Math.max(...turns.map(({ all, rules }) => all.ms / (BUDGET_MS + rules.ms)));
      return [
        ...percentilesOf(
          'a turn',
          turns.map(({ all }) => all.ms),
        ),
        ...percentilesOf(
          'on rules alone',
          turns.map(({ rules }) => rules.ms),
        ),
        { what: 'worst turn / (budget + rules)', value: worst, unit: 'x' },
        { what: 'files that models had not finished', value: unread, unit: `of ${TURNS}` },
        { what: '200 words alone, p50', value: alone, unit: 'ms' },
        { what: '200 words more, p50', value: added, unit: 'ms' },
        { what: 'of which rules, p50', value: rules, unit: 'ms' },
        { what: '(more - rules) / alone', value: (added - rules) / alone, unit: 'x' },
      ] satisfies Figure[];
    }),
};

/** Every sentence has a number of its own, so no window of them is in the cache. */
function words(index: number): Excerpt {
  let sentence = 0;
  const text = prose(2000, index).replace(/[.?] /g, (end) => ` (${index}.${(sentence += 1)})${end}`);
  return { path: `notes/${index}.txt`, text: text.split(' ').slice(0, 200).join(' ') };
}
