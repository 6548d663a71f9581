import { FieldError, Text } from 'react-aria-components';
import type { FieldSpec } from './spec';

export interface FieldProps {
  readonly spec: FieldSpec;
  readonly value: unknown;
  readonly problem?: string;
  readonly onChange: (value: unknown) => void;
}

/** What every kind of field gives to its React Aria component. */
export function shared({ spec, problem }: FieldProps): {
  className: string;
  isInvalid: boolean;
  validationBehavior: 'aria';
} {
  return {
    className: spec.isHalf ? 'field half' : 'field',
    isInvalid: problem !== undefined,
    validationBehavior: 'aria',
  };
}

export function Notes({ spec, problem }: FieldProps) {
  return (
    <>
      <FieldError className="problem">{problem}</FieldError>
      {spec.hint && (
        <Text slot="description" className="hint">
          {spec.hint}
        </Text>
      )}
    </>
  );
}
