import { Label, RadioButton, RadioField, RadioGroup, SwitchButton, SwitchField } from 'react-aria-components';
import { Notice } from '../ui/states';
import { type FieldProps, Notes, shared } from './field-parts';
import { SelectField } from './select-field';
import { type FieldSpec, valueAt } from './spec';
import { TypedField } from './typed-field';
import type { Form } from './use-form';

function Switch(props: FieldProps) {
  return (
    <SwitchField {...shared(props)} isSelected={props.value === true} onChange={props.onChange}>
      <SwitchButton className="switch">
        <span className="track" />
        {props.spec.label}
      </SwitchButton>
      <Notes {...props} />
    </SwitchField>
  );
}

function Radios(props: FieldProps) {
  const { spec, value, onChange } = props;
  return (
    <RadioGroup {...shared(props)} value={value as string} onChange={onChange}>
      <Label>{spec.label}</Label>
      <div className="radios">
        {spec.options?.map((option) => (
          <RadioField key={option.label} value={String(option.value)}>
            <RadioButton className="radio">
              <strong>{option.label}</strong>
              {option.hint && <span className="hint">{option.hint}</span>}
            </RadioButton>
          </RadioField>
        ))}
      </div>
      <Notes {...props} />
    </RadioGroup>
  );
}

function Limit(props: FieldProps) {
  const { spec, value, onChange } = props;
  const isUnlimited = value === undefined || value === null;
  return (
    <>
      <TypedField {...props} spec={{ ...spec, placeholder: isUnlimited ? 'Any' : 'None' }} />
      <Switch
        spec={{ name: spec.name, label: spec.unlimited ?? '' }}
        value={isUnlimited}
        onChange={(isOn) => onChange(isOn ? null : [])}
      />
    </>
  );
}

export function Field(props: FieldProps) {
  const { kind } = props.spec;
  if (props.spec.unlimited) return <Limit {...props} />;
  if (kind === 'switch') return <Switch {...props} />;
  if (kind === 'radios') return <Radios {...props} />;
  return kind === 'one' || kind === 'many' ? <SelectField {...props} /> : <TypedField {...props} />;
}

/** A form's fields, or those of them that are among `only`. */
export function Fields({ form, only }: { form: Form; only?: readonly FieldSpec[] }) {
  return (
    <div className="fields">
      {form.fields
        .filter(({ name }) => only?.some((each) => each.name === name) ?? true)
        .map((spec) => (
          <Field
            key={spec.name}
            spec={spec}
            value={valueAt(form.values, spec.name)}
            problem={form.problems.byField[spec.name]}
            onChange={(value) => form.set(spec.name, value)}
          />
        ))}
    </div>
  );
}

export function GeneralProblem({ form }: { form: Form }) {
  return form.problems.general && <Notice tone="bad">{form.problems.general}</Notice>;
}
