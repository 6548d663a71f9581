import { type Setup, SETUP_NAMES } from '../contenders/contender';
import { startProvider } from '../contenders/provider';
import { Tenant } from '../contenders/sallyport';
import { largeProse } from '../large-texts';
import { besideNeighbour, slowdownOf } from '../neighbours';
import { chatBody } from '../proxied';
import type { BenchOptions, Figure, Scenario } from '../scenario';
import { scoped } from '../scope';
import { overRounds } from '../statistics';
import { type Chats, CHATS, warmUp } from '../trial';

/** The default limit on a request's text. */
const LARGE_BYTES = 4 * 1024 * 1024;
const MARK = '########';

/** One body with a new number in it each time, since making another would hold up the timing of the small requests. */
function largeChats(): Chats {
  const body = Buffer.from(chatBody(`${MARK} ${largeProse(LARGE_BYTES - MARK.length - 1, 0)}`));
  const at = body.indexOf(MARK);
  return {
    ...CHATS,
    isSensitive: () => true,
    bodyOf(index) {
      body.write(String(index).padEnd(MARK.length, '#'), at);
      return body;
    },
  };
}

function measure(name: Setup, options: BenchOptions): Promise<Figure[]> {
  return scoped(async (own) => {
    const small = await Tenant.start(name, await startProvider(own), own);
    const large = await Tenant.of(`${name}, the large texts`, small.product, await startProvider(own));
    await warmUp(small, options);
    const { figures, theirs } = await besideNeighbour(
      { tenant: small, chats: CHATS },
      { tenant: large, chats: largeChats(), connections: 1 },
      options,
    );
    return [
      ...figures,
      { what: 'a text of 4 MiB', of: name, ...overRounds(theirs.flatMap(({ times }) => times)), unit: 'ms' },
      ...slowdownOf(figures, name, 99, '4 MiB texts'),
    ];
  });
}

export const neighbourScenario: Scenario = {
  name: 'neighbour',
  summary: 'requests of 2 KB at a fixed rate, alone and while another organization sends 4 MiB texts without a pause',
  seconds: 2,
  async run(options) {
    const figures: Figure[] = [];
    for (const name of SETUP_NAMES)
      if (options.contenders.includes(name)) figures.push(...(await measure(name, options)));
    return figures;
  },
};
