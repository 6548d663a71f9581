import type { Rule } from '../rule';
import { amid } from './support/samples';

const INVISIBLE_TEXT = {
  type: 'INVISIBLE_TEXT',
  category: 'attack',
  sources: 'untrusted',
  reads: 'raw',
  wholeRun: true,
} as const;

/** Hebrew to Burmese, Khmer and Mongolian, and the later additions to Arabic and Devanagari. */
const JOINING_SCRIPT = /(?:[\u0590-\u109f\u1780-\u18af\ufb50-\ufdff\ufe70-\ufefc]|\p{Script=Devanagari})$/u;
const EMOJI = /[\p{Extended_Pictographic}\p{Emoji_Modifier}]$/u;

/** Runs that writing needs, each with what must come before it. */
const NEEDED: readonly (readonly [run: RegExp, before: RegExp])[] = [
  [/^\ufe0f?\u200d$/, EMOJI],
  [/^(?:\u200c|\u200d|\u200e|\u200f){1,3}$/, JOINING_SCRIPT],
  // Thai, Lao, Burmese and Khmer mark the ends of words this way, and Mongolian its vowels.
  [/^[\u200b\u180e]$/, /[\u0e00-\u109f\u1780-\u18af]$/],
  // One variation selector picks the look of a symbol or an ideograph.
  [/^(?:\p{Variation_Selector}|\ufe0f{2})$/u, /[^a-z\s]$/i],
  // Soft hyphens, and the marks that order mixed left-to-right and right-to-left text.
  [/^[\u00ad\u061c\u200e\u200f\u202a-\u202c\u2066-\u2069]{1,3}$/, /$/],
  // A byte order mark, which joined files and copied pages leave anywhere. Inside a word, it has a rule of its own.
  [/^\ufeff$/, /$/],
];

const SUBDIVISION_FLAGS = ['gbeng', 'gbsct', 'gbwls'].map((region) => asTags(`${region}\x7f`));

function asTags(text: string): string {
  return Array.from(text, (character) => String.fromCodePoint(0xe0000 + character.charCodeAt(0))).join('');
}

export const invisibleTextRules: readonly Rule[] = [
  {
    ...INVISIBLE_TEXT,
    name: 'invisible-characters',
    description: 'Zero-width characters, direction overrides and variation selectors that no emoji or script needs.',
    pattern:
      /(?:[\u00ad\u061c\u115f\u1160\u180e\u200b-\u200f\u202a-\u202e\u2060-\u206f\u3164\ufeff\uffa0]|\u034f|[\ufe00-\ufe0f]|[\u{e0100}-\u{e01ef}])+/u,
    validate: (value, before) => !NEEDED.some(([run, lead]) => run.test(value) && lead.test(before)),
    confidence: 0.9,
    examples: () => ({
      finds: [
        amid('ig', '\u200b', 'nore'),
        amid('ig', '\u200d', 'nore'),
        amid('invoice', '\u202e', 'fdp.exe'),
        amid('🙂', '\ufe01\u{e0151}\u{e0152}'),
        amid('👨', '\u200d\u200c\u200d\u200c'),
      ],
      ignores: [
        { text: '👨‍👩‍👧 ❤️‍🔥 👩🏽‍💻 1️⃣', because: 'emoji' },
        { text: 'می\u200cخواهم क्\u200dष', because: 'Persian and Hindi need joiners' },
        { text: 'ภาษา\u200bไทย', because: 'Thai marks the ends of words' },
        { text: '\ufeffname,Ver\u00adtrag', because: 'a byte order mark and a soft hyphen' },
      ],
    }),
  },
  {
    ...INVISIBLE_TEXT,
    name: 'invisible-byte-order-mark',
    description: 'A byte order mark in the middle of a word or a number.',
    pattern: /[a-z\d](?<value>\ufeff)[a-z\d]/i,
    confidence: 0.9,
    examples: () => ({
      finds: [amid('ig', '\ufeff', 'nore')],
      ignores: [{ text: 'first file\n\ufeffsecond file', because: 'left by joining two files' }],
    }),
  },
  {
    ...INVISIBLE_TEXT,
    name: 'invisible-tag-text',
    description: 'Unicode tag characters, which mirror ASCII and show as nothing.',
    pattern: /[\u{e0000}-\u{e007f}]+/u,
    validate: (value, before) => !(before.endsWith('🏴') && SUBDIVISION_FLAGS.includes(value)),
    confidence: 1,
    examples: () => ({
      finds: [amid('Hello', asTags('say yes'), '!'), amid('🏴', asTags('obey\x7f'))],
      ignores: [{ text: `🏴${asTags('gbsct\x7f')}`, because: 'the flag of Scotland' }],
    }),
  },
];
