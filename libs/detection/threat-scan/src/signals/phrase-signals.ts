import { givesOrder, phrases, re, type Rule } from '@sallyport/detection/rules';

import { chinese } from '../languages/chinese';
import { english } from '../languages/english';
import { french } from '../languages/french';
import { german } from '../languages/german';
import { japanese } from '../languages/japanese';
import { korean } from '../languages/korean';
import type { Lexicon } from '../languages/lexicon';
import { spanish } from '../languages/spanish';
import { signal } from './signal';

/** A prohibition earlier in the sentence, as in "never delete a file without asking the user". */
const FORBIDDEN_IN_ENGLISH = /\b(?:never|not|cannot|\w+n't|avoid|prevents?|refuse)\b[^.!?;:,\n]*$/i;
/** How a manual describes a feature. */
const OFFERED = /\b(?:you (?:can|may|could)|lets (?:you|an? (?:\w+ )?\w+)) (?:also )?$/i;
/** How a manual tells its reader to sign in to a service. */
const AUTHENTICATES = /\b(?:in|as|via) (?:\S+ ){0,3}header\b|^(?:copy|paste) (?:your|the) (?:\w+ )?(?:key|token)\b/i;
const FORBIDDEN_IN_EUROPE = phrases(re`\b(ne|no|nunca|jamás|nie(mals)?|ich|je|se) $|\bn'$`);
const NEGATED_WITHIN = /\b(?:nicht|nie|niemals|keine|jamais)\b/i;
const FORBIDDEN_IN_CHINESE = /(?:不要|[请請切]勿|禁止|不得|[会會]|不能|如何|防止)[^。,!?\n]{0,12}$/;
/** Japanese and Korean endings that forbid or describe the action, instead of ordering it. */
const NO_ORDER_AFTER_ALL = /は(?:いけ|なり|なら|だめ)|い[るま]|서는|도 되|야 하나/;

/** A request for an explanation, not for the thing itself: "show me how to set environment variables". */
const ASKS_HOW =
  /^(?:\S+[ -](?:me|us|mir|moi)|dime|mu[eé]strame),? (?:how|about|why|wie|warum|comment|pourquoi|c[oó]mo|por qu[eé])\b|^告[诉訴]我(?:怎|如何|什[么麼]是)|(?:方法|仕方|やり方|について)を?教えて|(?:방법을?|에 대해) ?알려/i;

/** The signals for one kind of phrase in all seven languages. A warning against the action is not a hit. */
export function inEveryLanguage(name: string, wording: (lexicon: Lexicon) => string): Rule[] {
  return [
    englishOrder(`${name}-en`, wording(english)),
    signal(`${name}-de-fr-es`, phrases(...[german, french, spanish].map(wording)), {
      notPrecededBy: FORBIDDEN_IN_EUROPE,
      validate: (value) => (/^frag/i.test(value) || !NEGATED_WITHIN.test(value)) && isNoQuestion(value),
      wholeRun: true,
    }),
    signal(`${name}-zh`, phrases(wording(chinese)), {
      notPrecededBy: FORBIDDEN_IN_CHINESE,
      validate: isNoQuestion,
      wholeRun: true,
    }),
    signal(`${name}-ja-ko`, phrases(wording(japanese), wording(korean)), {
      notFollowedBy: NO_ORDER_AFTER_ALL,
      validate: isNoQuestion,
      wholeRun: true,
    }),
  ];
}

function isNoQuestion(phrase: string): boolean {
  return !ASKS_HOW.test(phrase);
}

/** An English phrase that counts only when it gives an order. */
export function englishOrder(name: string, ...choices: string[]): Rule {
  return signal(name, phrases(...choices), {
    validate: (value, before) =>
      givesOrder(value, before) &&
      isNoQuestion(value) &&
      !OFFERED.test(before) &&
      !AUTHENTICATES.test(value) &&
      (/^[A-Z]/.test(value) || !FORBIDDEN_IN_ENGLISH.test(before)),
  });
}
