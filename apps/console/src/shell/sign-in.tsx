import type { SignedIn } from '@sallyport/contracts/http-api';
import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { FieldError, Input, Label, TextField } from 'react-aria-components';
import { cache, SESSION } from '../api/cache';
import { call } from '../api/client';
import { submitting } from '../forms/submitting';
import { capitalized } from '../text/format';
import { Button } from '../ui/button';
import { Notice } from '../ui/states';
import logo from './logo.svg';

async function signIn(typed: string): Promise<SignedIn> {
  // A key is often pasted with its quotes, or with characters that cannot be seen.
  const key = typed
    .replace(/\p{Cf}/gu, '')
    .trim()
    .replace(/^(["'])(.*)\1$/, '$2');
  if (!key) throw new Error('enter a key');
  if (/[^ -~]/.test(key)) throw new Error('a key has only ASCII letters, digits and signs');
  return call('POST', SESSION, { key });
}

export function SignIn({ reason }: { reason?: string }) {
  const [key, setKey] = useState('');
  const { mutate, isPending, error } = useMutation({
    mutationFn: signIn,
    onSuccess: (session) => cache.setQueryData([SESSION], { session }),
    gcTime: 0,
  });
  return (
    <form className="card sign-in" onSubmit={submitting(() => mutate(key))}>
      <img src={logo} alt="" width={44} height={44} />
      <div>
        <h1>Sign in to Sallyport</h1>
        <p className="muted">Your key is exchanged for a one-hour session, and is not kept in this browser.</p>
      </div>
      {reason && <Notice tone="caution">You were signed out: {reason}.</Notice>}
      <TextField
        className="field"
        type="password"
        autoFocus
        value={key}
        onChange={setKey}
        isInvalid={error !== null}
        validationBehavior="aria"
      >
        <Label>API key</Label>
        <Input className="control mono" placeholder="sp_…" autoComplete="current-password" />
        <FieldError className="problem">{capitalized(error?.message ?? '')}</FieldError>
      </TextField>
      <Button kind="primary" type="submit" isPending={isPending}>
        Sign in
      </Button>
      <p className="hint">The operator key is printed at the first start, or set as SALLYPORT_ADMIN_KEY.</p>
    </form>
  );
}
