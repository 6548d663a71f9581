import { type SyntheticEvent, useState } from 'react';
import { Input, Label, TextArea, TextField } from 'react-aria-components';
import { type FieldProps, Notes, shared } from './field-parts';
import { textOf, valueOf } from './typed-text';

const INPUT_TYPES: Record<string, string> = { secret: 'password', time: 'datetime-local' };

export function TypedField(props: FieldProps) {
  const { spec, value, onChange } = props;
  const { kind = 'text', label, placeholder, isCode, rows = 4 } = spec;
  // The typed text is kept until the value is changed from outside.
  const [typed, setTyped] = useState<{ text: string; value: unknown }>();
  // An input drops line breaks. The control is not swapped back when the last one is deleted, which would lose the focus.
  const [hasBreaks, setHasBreaks] = useState(false);
  if (!hasBreaks && kind === 'text' && /[\r\n]/.test(textOf(spec, value))) setHasBreaks(true);
  const type = (text: string): void => {
    const next = valueOf(spec, text);
    setTyped({ text, value: next });
    onChange(next);
  };
  // A time that is half filled in reads as blank, which for a key's expiry would mean never.
  const checkTime = ({ currentTarget: input }: SyntheticEvent<HTMLInputElement>): void => {
    const next = input.validity.badInput ? 'unfinished' : spec.blank;
    if (kind !== 'time' || input.value !== '' || (next ?? null) === (value ?? null)) return;
    setTyped({ text: '', value: next });
    onChange(next);
  };
  const control = { placeholder, className: isCode || kind === 'json' ? 'control mono' : 'control', spellCheck: false };
  return (
    <TextField
      {...shared(props)}
      type={INPUT_TYPES[kind]}
      inputMode={kind === 'number' ? 'decimal' : undefined}
      autoComplete={kind === 'secret' ? 'new-password' : 'off'}
      value={typed && typed.value === value ? typed.text : textOf(spec, value)}
      onChange={type}
    >
      <Label>{label}</Label>
      {hasBreaks || ['area', 'lines', 'json'].includes(kind) ? (
        <TextArea {...control} rows={rows} />
      ) : (
        <Input {...control} onKeyUp={checkTime} onBlur={checkTime} />
      )}
      <Notes {...props} />
    </TextField>
  );
}
