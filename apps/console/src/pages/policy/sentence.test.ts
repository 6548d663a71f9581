import { policyRuleFields } from '@sallyport/contracts/http-api';
import { sentenceOf } from './sentence';

const said = (rule) =>
  sentenceOf(rule, (id) => `<${id}>`)
    .map((phrase) => phrase.value ?? phrase)
    .join('');

describe('sentenceOf', () => {
  it.each([
    [{ action: 'ROUTE_TO', route_to: 'local/small' }, 'For every request, send the request to local/small.'],
    [
      {
        action: 'REDACT',
        placeholder: '',
        conditions: { dlp_finding_types: ['A', 'B', 'C'], dlp_locations: ['prompt'] },
      },
      'When a prompt contains A, B or C, remove it.',
    ],
    [
      { action: 'BLOCK', conditions: { dlp_categories: ['government_id'], except_group_ids: ['g'] } },
      'When a prompt or response contains any government ID finding, except from the group <g>, block the request.',
    ],
    [
      { action: 'CANCEL', conditions: { sources: ['attachment'] } },
      'For every request with attachments, cancel the request with an empty answer.',
    ],
  ])('says %j', (rule, sentence) => {
    expect(said(rule)).toBe(sentence);
  });

  it('leaves no condition that the API takes unsaid', () => {
    const conditions = { dlp_finding_types: ['A'] };
    const values = { min_confidence: 0.5, dlp_locations: ['prompt'], sources: ['user'] };
    for (const name of Object.keys(policyRuleFields.conditions.unwrap().shape)) {
      const narrowed = { ...conditions, [name]: values[name] ?? ['other'] };
      expect([name, said({ action: 'BLOCK', conditions: narrowed })]).not.toEqual([
        name,
        said({ action: 'BLOCK', conditions }),
      ]);
    }
  });
});
