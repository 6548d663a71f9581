import type { dlpRuleTest, Simulated } from '@sallyport/contracts/http-api';
import { type ReactNode, useState } from 'react';
import { useTrial } from '../../api/hooks';
import { PATHS } from '../../api/lookups';
import { useOrgPath } from '../../api/session';
import type { AnswerOf } from '../../api/types';
import { Field } from '../../forms/fields';
import type { FieldSpec } from '../../forms/spec';
import { counted, duration } from '../../text/format';
import { MarkedText } from '../../ui/marked-text';
import { Loaded, Notice } from '../../ui/states';

const SAMPLE: FieldSpec = {
  name: 'text',
  label: 'Test text',
  kind: 'area',
  rows: 5,
  hint: 'It is tested as you type, and not stored.',
};

function useSample(): [text: string | undefined, field: ReactNode] {
  const [text, setText] = useState<unknown>();
  return [text as string | undefined, <Field key="sample" spec={SAMPLE} value={text} onChange={setText} />];
}

/** Tries a pattern that need not be saved. */
export function PatternTester({ pattern }: { pattern: unknown }) {
  const [text, field] = useSample();
  const query = useTrial<AnswerOf<typeof dlpRuleTest>, { pattern: unknown; text: string }>(
    `${PATHS.dlpRules}/test`,
    pattern ? { pattern, text: text ?? '' } : undefined,
  );
  return (
    <>
      <h3>Tester</h3>
      {field}
      {pattern ? (
        <Loaded query={query}>
          {({ asked, answer: { matches, elapsed_ms, engine } }) => (
            <>
              {asked.text && <MarkedText label="Matches" text={asked.text} marks={matches} />}
              <p className="muted" role="status">
                {asked.text
                  ? `${counted(matches.length, 'finding')} in ${duration(elapsed_ms)}.`
                  : 'The pattern is valid.'}
              </p>
              {engine === 'backtracking' && (
                <Notice tone="caution">
                  RE2 cannot run this pattern, so it is slower, and is switched off if it keeps timing out.
                </Notice>
              )}
            </>
          )}
        </Loaded>
      ) : (
        <p className="muted">Write a pattern to test it.</p>
      )}
    </>
  );
}

/** Tries the live detectors, with their check digits and context words, and shows what they find of one type. */
export function TypeTester({ type }: { type: string }) {
  const [text, field] = useSample();
  const query = useTrial<Simulated, { prompt: string }>(
    `${useOrgPath()}/policy/simulate`,
    text ? { prompt: text } : undefined,
  );
  return (
    <>
      <h3>Tester</h3>
      {field}
      {text && (
        <Loaded query={query}>
          {({ asked, answer }) => {
            const marks = answer.dlp_findings
              .filter((finding) => finding.type === type)
              .map((finding) => ({ ...finding, label: finding.rule }));
            const gaps = [...answer.degraded, ...answer.uninspected];
            return (
              <>
                <MarkedText label="Matches" text={asked.prompt} marks={marks} />
                <p className="muted" role="status">
                  The saved rules give {counted(marks.length, 'finding')} of {type}.
                </p>
                {gaps.length > 0 && <Notice tone="caution">It was not wholly inspected: {gaps.join(', ')}.</Notice>}
              </>
            );
          }}
        </Loaded>
      )}
    </>
  );
}
