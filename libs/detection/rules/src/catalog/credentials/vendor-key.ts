import type { Rule } from '../../rule';
import { amid } from '../support/samples';
import { isPlaceholder, readsAsWords } from '../support/secrets';

/** A credential that its issuer marks with a prefix or a layout of its own. */
export interface VendorKey {
  readonly name: string;
  /** What it is, with its article: `A GitHub token`. */
  readonly is: string;
  /** One whose prefix could be the end of a word opens with `\b`. */
  readonly pattern: RegExp;
  readonly samples: () => readonly [string, ...string[]];
}

/** Such as a stored procedure's, which may share a prefix with a key. */
const NAME = /^[a-z\d]+(?:[_-](?:[A-Z]?[a-z]+\d*|[A-Z]+\d*|\d+)){4,}$|^\w{2,3}_(?:[A-Z][a-z]{2,}_?){5,}$/;

export function vendorKey({ name, is, pattern, samples }: VendorKey): Rule {
  return {
    name,
    type: 'API_KEY',
    category: 'credential',
    description: `${is}.`,
    pattern,
    wholeRun: true,
    validate: (value) => !isPlaceholder(value) && !(NAME.test(value) && readsAsWords(value)),
    confidence: 0.98,
    examples: () => {
      const [first, ...others] = samples();
      return {
        finds: [amid('Use ', first, ' here.'), ...others.map((key) => amid('{"k":"', key, '"}'))],
        ignores: [
          { text: `${first.slice(0, 12)} here.`, because: 'cut short' },
          { text: first.slice(0, -12) + 'x'.repeat(12), because: 'masked' },
        ],
      };
    },
  };
}
