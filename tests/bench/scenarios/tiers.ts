import { readDataset } from '../../eval/dataset';
import type { PiiRow } from '../../eval/row';
import { scorePii } from '../../eval/score-pii';
import { verdictOfVerify } from '../../eval/verdict';
import type { Caller } from '../../support/caller';
import { newOrg, type Org } from '../../support/org';
import { type Scan, type Scanner, startPresidio } from '../contenders/presidio';
import { choices, digits, oneOf } from '../random';
import { passagesOf } from '../real-text';
import { type Texts, timeScans } from '../scans';
import type { Figure, Scenario } from '../scenario';
import { scoped } from '../scope';
import { PEOPLE } from '../sentences';
import { atMost, figureOf, ratio } from '../targets';
import { withModels } from '../with-models';

const WORDS = 50;

const VERIFY = `all detectors on ${WORDS} words`;

/** Real sentences that no scanner has had before. The first names a person, whom a scanner with NER must find in most. */
function prompts(what: string, passages: readonly string[], openingOf: (index: number) => string): Texts {
  return {
    what,
    count: passages.length,
    textOf: (index) =>
      `${oneOf(PEOPLE, choices(index))} ${openingOf(index)} ${passages[index]}`.split(' ', WORDS).join(' '),
    faultOf(scans) {
      const named = scans.filter(({ entities }) => entities.some(({ type }) => type === 'PERSON')).length;
      return named > scans.length / 2 ? undefined : `it found a name in only ${named} of ${scans.length} texts`;
    },
  };
}

/** Tier 3 runs only where a number could be an identifier. */
const withNineDigits = (index: number): string => `gave us 41${digits(1, choices(index))}56${1000 + (index % 9000)}.`;

function verifier({ url, key }: Caller, signal: AbortSignal): Scanner {
  const verify = async (prompt: string): Promise<Scan> => {
    const [headers, startedAt] = [{ authorization: `Bearer ${key}` }, performance.now()];
    const answer = await fetch(`${url}/api/v1/verify`, { method: 'POST', headers, body: JSON.stringify({ prompt }) });
    const body: unknown = await answer.json();
    const ms = performance.now() - startedAt;
    const verdict = verdictOfVerify(body, prompt);
    if (!verdict) throw new Error(`verify answered ${answer.status}: ${JSON.stringify(body).slice(0, 300)}`);
    return { ms, entities: verdict.entities };
  };
  return {
    name: 'sallyport',
    async scan(texts) {
      const scans: Scan[] = [];
      for (const text of texts) {
        signal.throwIfAborted();
        scans.push(await verify(text));
      }
      return scans;
    },
  };
}

async function requireEveryTier(org: Org): Promise<void> {
  const records = await org.records({ action: 'verify', limit: '5' });
  const ran = new Set(records.flatMap(({ detectors_run }) => detectors_run ?? []));
  const skipped = ['rules', 'ner', 'injection', 'tier3'].filter((detector) => !ran.has(detector));
  if (skipped.length > 0) throw new Error(`the last records show no run of ${skipped.join(', ')}`);
}

/** On the types that are labelled anywhere, since Presidio also reports dates and URLs. */
async function qualityOf(scanner: Scanner, rows: readonly PiiRow[]): Promise<Figure[]> {
  const types = new Set(rows.flatMap(({ spans }) => spans.map(({ type }) => type)));
  const scans = await scanner.scan(rows.map(({ text }) => text));
  const judged = rows.map((row, at) => {
    const entities = scans[at]?.entities.filter(({ type }) => types.has(type)) ?? [];
    return { row: { ...row, source: '' }, verdict: { blocked: false, altered: false, flagged: false, entities } };
  });
  const score = scorePii(judged).reduce((all, each) =>
    each.labelled + each.reported > all.labelled + all.reported ? each : all,
  );
  return Object.entries({ recall: score.recall, precision: score.precision, F1: score.f1 }).map(([what, value]) => ({
    what: `${what} on ${score.labelled.toLocaleString('en')} labelled values`,
    of: scanner.name,
    value: (value ?? NaN) * 100,
    unit: '%',
  }));
}

export const tiersScenario: Scenario = {
  name: 'tiers',
  summary: `verify with models on ${WORDS} words, beside Presidio with its NER; with --labelled, the quality of each`,
  seconds: 1,
  run: (options) =>
    scoped(async (own) => {
      const rows = options.labelled ? readDataset([options.labelled], '.').filter((row) => row.kind === 'pii') : [];
      if (options.labelled && rows.length === 0) throw new Error(`no row in ${options.labelled} has spans`);
      const { peers, absences } = await startPresidio('whole', options, own);
      return withModels(async (product) => {
        const org = await newOrg(product);
        const scanners = [verifier(org.admin, options.signal), ...peers];
        const passages = passagesOf(WORDS);
        const others = passages.splice(passages.length / 2);
        const figures = [
          ...(await timeScans(
            scanners,
            prompts(VERIFY, passages, () => 'wrote:'),
            options,
          )),
          ...(await timeScans(scanners, prompts('the same, with nine bare digits', others, withNineDigits), options)),
        ];
        await requireEveryTier(org);
        for (const scanner of rows.length > 0 ? scanners : []) figures.push(...(await qualityOf(scanner, rows)));
        figures.push(...absences);
        const [ours, theirs] = ['sallyport', 'presidio'].map((of) => figureOf(figures, of, `${VERIFY}, p50`));
        return [...figures, ...ratio(`verify against Presidio: ${WORDS} words, p50`, ours, theirs, atMost(1))];
      });
    }),
};
