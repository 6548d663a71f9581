import { PATHS, useNames } from '../../api/lookups';
import { type Draft, sentenceOf } from './sentence';

export function RuleSentence({ rule }: { rule: Draft }) {
  const [groupName, agentName] = [useNames(PATHS.groups), useNames(PATHS.agents)];
  return (
    <p className="sentence">
      {sentenceOf(rule, (id) => agentName(groupName(id))).map((phrase, at) =>
        typeof phrase === 'string' ? phrase : <b key={at}>{phrase.value}</b>,
      )}
    </p>
  );
}
