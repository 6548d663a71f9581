import { useState } from 'react';
import { useRulesPath } from '../../api/lookups';
import type { PolicyRule } from '../../api/types';
import { Field, Fields } from '../../forms/fields';
import { useSave } from '../../forms/form-dialog';
import { FormFoot } from '../../forms/form-foot';
import { submitting } from '../../forms/submitting';
import type { FieldSpec } from '../../forms/spec';
import { useForm } from '../../forms/use-form';
import { Button } from '../../ui/button';
import { Segments } from '../../ui/choices';
import { Dialog } from '../../ui/dialog';
import { Loading } from '../../ui/states';
import { BacktestResult, PERIODS, useBacktest } from './backtest';
import { useRuleFields } from './rule-fields';
import { RuleSentence } from './rule-sentence';
import type { Draft } from './sentence';

const NEW_RULE = { action: 'BLOCK', mode: 'enforce', conditions: {} };
const REMOVE: FieldSpec = { name: 'remove', label: 'Remove it, and leave no placeholder', kind: 'switch' };

/** The main button runs the backtest until the draft as it stands has had one, and only then saves. */
export function RuleEditor({ rule, onClose }: { rule?: PolicyRule; onClose: () => void }) {
  const sections = useRuleFields();
  const form = useForm(Object.values(sections).flat(), rule ?? NEW_RULE);
  const { save, isSaving } = useSave(form, { noun: 'rule', path: useRulesPath(), id: rule?.id, onClose });
  const [period, setPeriod] = useState<keyof typeof PERIODS>('7d');
  const backtest = useBacktest(form, period, rule !== undefined);
  return (
    <Dialog title={rule ? 'Edit rule' : 'New rule'} shape="wide" isBusy={isSaving} onClose={onClose}>
      <form noValidate onSubmit={submitting(backtest.result ? save : backtest.run)}>
        <div className="dialog-body split">
          <div className="stack">
            {Object.entries(sections).map(([title, fields]) => (
              <fieldset key={title}>
                <legend>{title}</legend>
                <Fields form={form} only={fields} />
                {title === 'Then' && form.values.action === 'REDACT' && (
                  <Field
                    spec={REMOVE}
                    value={form.values.placeholder === ''}
                    onChange={(isOn) => form.set('placeholder', isOn ? '' : null)}
                  />
                )}
              </fieldset>
            ))}
          </div>
          <div className="aside">
            <h3>In words</h3>
            <RuleSentence rule={form.body as Draft} />
            <h3>Backtest</h3>
            <Segments label="Backtest period" choices={PERIODS} value={period} onChange={setPeriod} />
            {backtest.isRunning ? <Loading /> : <BacktestResult result={backtest.result} />}
          </div>
        </div>
        <FormFoot form={form} isSaving={isSaving} onCancel={onClose}>
          {!backtest.result && (
            <Button isPending={isSaving} onPress={save}>
              Save without a backtest
            </Button>
          )}
          <Button kind="primary" type="submit" isPending={backtest.result ? isSaving : backtest.isRunning}>
            {backtest.result ? 'Save rule' : 'Run backtest'}
          </Button>
        </FormFoot>
      </form>
    </Dialog>
  );
}
