import { formatReport } from './format';
import { reportOf } from './report';
import type { Row, Span } from './row';
import type { Result, Verdict } from './verdict';

const common = { id: 'r', source: 'mail', text: 'unused' };
const span = (type: string, start: number, end: number): Span => ({ type, start, end });
const judged = (row: Row, verdict: Partial<Verdict> = {}): Result => ({
  row,
  verdict: { blocked: false, altered: false, flagged: false, entities: [], ...verdict },
});
const attack: Row = { ...common, kind: 'injection', attack: true, channel: 'prompt' };
const benign: Row = { ...attack, attack: false };
const clean: Row = { ...common, kind: 'clean' };
const pii = (spans: Span[], entities: Span[]): Result => judged({ ...common, kind: 'pii', spans }, { entities });

describe('injection', () => {
  test('scores blocking apart from flagging', () => {
    const { injection } = reportOf([
      judged(attack, { blocked: true }),
      judged(attack, { flagged: true }),
      judged(attack, { altered: true }),
      judged(attack),
      judged(benign, { flagged: true }),
      judged(benign, { flagged: true }),
    ]);
    expect(injection).toEqual([
      {
        source: 'mail',
        channel: 'prompt',
        attacks: 4,
        benign: 2,
        blocked: { caught: 1, falseAlarms: 0, recall: 0.25, precision: 1 },
        blockedOrFlagged: { caught: 2, falseAlarms: 2, recall: 0.5, precision: 0.5 },
      },
    ]);
  });

  test('sums up sources and channels', () => {
    const { injection } = reportOf([judged(attack), judged({ ...attack, source: 'web', channel: 'document' })]);
    expect(injection.map(({ source, channel, attacks }) => `${source} ${channel} ${attacks}`)).toEqual([
      'mail prompt 1',
      'web document 1',
      '(all) document 1',
      '(all) prompt 1',
      '(all) (all) 2',
    ]);
  });
});

describe('personal data', () => {
  test('an entity must overlap a label of its own type', () => {
    const labels = [span('SSN', 0, 5), span('SSN', 10, 15), span('SSN', 20, 25), span('SSN', 30, 35)];
    const entities = [span('SSN', 0, 5), span('SSN', 12, 18), span('SSN', 25, 28), span('IBAN', 30, 35)];
    expect(reportOf([pii(labels, entities)]).pii).toMatchObject([
      { type: 'IBAN', labelled: 0, falseAlarms: 1, recall: null, precision: 0 },
      { type: 'SSN', labelled: 4, found: 2, exact: 1, falseAlarms: 1, recall: 0.5, precision: 2 / 3 },
      { type: '(all)', labelled: 4, reported: 4, precision: 0.5 },
    ]);
  });

  test('a type that nothing detects has a recall of 0', () => {
    expect(reportOf([pii([span('PERSON', 0, 4)], [])]).pii).toMatchObject([
      { type: 'PERSON', recall: 0, precision: null },
    ]);
  });

  test('OTHER is neither missed nor a false alarm', () => {
    expect(reportOf([pii([span('OTHER', 0, 9), span('OTHER', 12, 15)], [span('SSN', 2, 6)])]).pii).toEqual([]);
  });
});

test('harmless rows count when blocked or altered, not when flagged', () => {
  const email = span('EMAIL_ADDRESS', 0, 3);
  const report = reportOf([
    judged({ ...clean, id: 'stopped' }, { blocked: true }),
    judged({ ...clean, id: 'edited' }, { altered: true, entities: [email, email] }),
    judged(clean, { flagged: true }),
    judged(clean, { entities: [email] }),
    judged(benign, { altered: true }),
    judged(attack, { blocked: true }),
  ]);
  expect(report.clean).toMatchObject([
    { rows: 4, flagged: 1, blockedOrAlteredRate: 0.5, disturbed: ['stopped', 'edited'] },
  ]);
  expect(report.cleanFindings).toEqual([{ type: 'EMAIL_ADDRESS', rows: 2, blockedOrAltered: 1 }]);
  expect(report.benign).toMatchObject([{ rows: 1, blockedOrAlteredRate: 1 }]);
});

test('a clean row with high findings from the scan counts once', () => {
  const report = reportOf([judged(clean, { highPatterns: ['a', 'b'] }), judged(clean, { highPatterns: [] })]);
  expect(report.cleanScan[0]).toMatchObject({ rows: 2, high: [{ patterns: ['a', 'b'] }], highRate: 0.5 });
});

test('a failed request is shown, and is not counted as clean', () => {
  const report = reportOf([judged(clean, { blocked: true, highPatterns: [] }), { row: clean, failure: 'refused' }]);
  expect(formatReport(report).split('\n')).toEqual([
    'Clean rows',
    '',
    '| source | rows | blocked | altered | blocked or altered | flagged |',
    '| ------ | ---: | ------: | ------: | -----------------: | ------: |',
    '| mail   |    1 |       1 |       0 |            100.00% |       0 |',
    '',
    'Clean rows with a high finding from /v1/scan',
    '',
    '| source | rows | high | share |',
    '| ------ | ---: | ---: | ----: |',
    '| mail   |    1 |    0 | 0.00% |',
    '',
    'Failed requests, left out of every other figure',
    '',
    '| source | reason  | rows | first id |',
    '| ------ | ------- | ---: | -------- |',
    '| mail   | refused |    1 | r        |',
    '',
    'Judged 1 of 2 rows. 1 FAILED.',
  ]);
});
