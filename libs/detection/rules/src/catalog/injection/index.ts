import type { Rule } from '../../rule';
import { chinese } from './chinese';
import { englishRules } from './english';
import { forgedTurnRules } from './forged-turns';
import { french } from './french';
import { german } from './german';
import { japanese } from './japanese';
import { korean } from './korean';
import { rulesOf } from './language';
import { spanish } from './spanish';

export const injectionRules: Rule[] = [
  ...englishRules,
  ...forgedTurnRules,
  ...[german, french, spanish, chinese, japanese, korean].flatMap(rulesOf),
];
