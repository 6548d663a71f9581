import type { dlpRuleVersions } from '@sallyport/contracts/http-api';
import { useRead } from '../../api/hooks';
import { PATHS } from '../../api/lookups';
import type { AnswerOf, DlpRule } from '../../api/types';
import { moment, words } from '../../text/format';
import { Dialog } from '../../ui/dialog';
import { Facts, Titled } from '../../ui/layout';
import { Loaded } from '../../ui/states';

export function Versions({ rule, onClose }: { rule: DlpRule; onClose: () => void }) {
  const query = useRead<AnswerOf<typeof dlpRuleVersions>>(`${PATHS.dlpRules}/${rule.id}/versions`);
  return (
    <Dialog title={`History of ${rule.name}`} shape="drawer" onClose={onClose}>
      <div className="dialog-body">
        <Loaded query={query}>
          {({ versions }) => (
            <ol className="timeline">
              {versions.map(({ version, change_type, changed_by, changed_at, old_pattern, new_pattern, reason }) => (
                <li key={version}>
                  <Titled
                    title={`Version ${version}: ${words(change_type).toLowerCase()}`}
                    detail={`${changed_by}, ${moment(changed_at)}`}
                  />
                  <Facts
                    facts={{
                      Reason: reason,
                      Before: old_pattern && old_pattern !== new_pattern && <code>{old_pattern}</code>,
                      Pattern: new_pattern && <code>{new_pattern}</code>,
                    }}
                  />
                </li>
              ))}
            </ol>
          )}
        </Loaded>
      </div>
    </Dialog>
  );
}
