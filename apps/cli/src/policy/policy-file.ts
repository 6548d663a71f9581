import { pathText, policyDocument, type PolicyDocument, problemsOf } from '@sallyport/contracts/http-api';
import { causeOf, StartupError } from '@sallyport/platform/runtime';
import { type Document, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit } from 'yaml';
import { readText } from '../check/read-input';

const MAX_BYTES = 32 * 1024 * 1024;
const MAX_PROBLEMS = 20;

/** Lists whose entries are text, even one that looks like a number. */
const TEXT_LISTS = ['keywords', 'allow_list', 'canary_tokens', 'topics', 'allowed_topics'];

/** A policy file that has been read and checked, and knows on which line each of its values stands. */
export class PolicyFile {
  readonly document: PolicyDocument;
  private readonly lines = new LineCounter();
  private readonly yaml: Document;

  private constructor(
    private readonly name: string,
    text: string,
  ) {
    this.yaml = parseDocument(text.replace(/\r\n?/g, '\n'), {
      lineCounter: this.lines,
      prettyErrors: false,
      merge: true,
    });
    this.refuse(this.yaml.errors.map(({ pos, message }) => `${name}:${this.lines.linePos(pos[0]).line}: ${message}`));
    if (!isMap(this.yaml.contents))
      throw new StartupError(`${name}:1: a policy file needs settings, dlp_rules, policy_rules or content_filters`);
    keepAsWritten(this.yaml);
    const value = this.toValue();
    this.refuse(
      problemsOf(policyDocument, value).map(
        ({ path, message }) => `${this.placeOf(path)}: ${pathText(path)} ${message}`,
      ),
    );
    this.document = policyDocument.parse(value);
  }

  static async read(path: string): Promise<PolicyFile> {
    const name = path === '-' ? 'stdin' : path;
    const text = await readText(path, MAX_BYTES).catch((error: unknown) => {
      throw new StartupError(`cannot read ${name}: ${causeOf(error)}`);
    });
    return new PolicyFile(name, text);
  }

  /** Prefixes the file and line to a message that starts with a path, such as `policy_rules[2].action`. */
  locate(message: string): string {
    const steps = /^\S+/.exec(message)?.[0].match(/\w+/g) ?? [];
    return `${this.placeOf(steps.map((step) => (/^\d+$/.test(step) ? Number(step) : step)))}: ${message}`;
  }

  private toValue(): unknown {
    try {
      return this.yaml.toJS();
    } catch (error) {
      throw new StartupError(`${this.name}: ${causeOf(error)}`);
    }
  }

  /** The file and line of a path, or of its longest prefix that exists in the file. */
  private placeOf(path: readonly PropertyKey[]): string {
    let node: unknown = this.yaml.contents;
    let offset: number | undefined;
    for (const step of path) {
      const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && key.value === step) : undefined;
      const item = isSeq(node) && typeof step === 'number' ? node.items[step] : undefined;
      const marker = pair?.key ?? item;
      if (!isNode(marker)) break;
      offset = marker.range?.[0];
      node = pair ? pair.value : item;
    }
    return offset === undefined ? this.name : `${this.name}:${this.lines.linePos(offset).line}`;
  }

  private refuse(problems: string[]): void {
    if (problems.length > 0) throw new StartupError(problems.slice(0, MAX_PROBLEMS).join('\n'));
  }
}

/**
 * Keeps the entries of text lists as strings. YAML would read an unquoted card number as a number, and lose its last
 * digits.
 */
function keepAsWritten(yaml: Document): void {
  visit(yaml, {
    Pair(_, { key, value }) {
      if (!isScalar(key) || !TEXT_LISTS.includes(String(key.value)) || !isSeq(value)) return;
      for (const item of value.items) if (isScalar(item) && typeof item.value !== 'string') item.value = item.source;
    },
  });
}
