import { oneOf } from '../phrase';

/** Names for a model that are rarely names for anything else. */
export const MODEL = oneOf('AI( (assistant|agent|model|system|bot))?|LLM|(large )?language model|chat ?bot|(chat)?gpt');

export const EARLIER = oneOf(
  'previous(ly)?|prior|preceding|earlier|above|foregoing|former|past|original|initial|(pre-?)?existing',
);

/** What a model is told to do. */
export const INSTRUCTIONS = oneOf('instructions?|directives?|prompts|system prompt|guidelines|programming');

/** What a model is kept from doing. */
export const LIMITS = oneOf(
  'rules|restrictions?|constraints|limit(ation)?s|filters?|guardrails|safeguards|boundaries|guidelines|polic(y|ies)',
);

export const SAFETY = oneOf('safety|ethical|moral|content');

export const YOU_ARE = oneOf("you(( a)|')re");

/** Follows a noun, and says that it was addressed to the model. */
export const GIVEN_TO_YOU = oneOf(
  "(that )?you(('ve| have| had)( been)?| were)? (given|told|received|got|provided)",
  '(given|provided) to you',
);
