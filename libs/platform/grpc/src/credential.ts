import { ServerInterceptingCall, type ServerInterceptor, status } from '@grpc/grpc-js';
import { secretMatcher } from '@sallyport/platform/crypto';
import { textOf } from './wire';

/** Refuses a call without the internal credential, before its message is read. Health stays open, for probes. */
export function requireCredential(credential: string): ServerInterceptor {
  const matches = secretMatcher(`Bearer ${credential}`);
  return ({ path }, call) =>
    new ServerInterceptingCall(call, {
      start: (next) =>
        next({
          onReceiveMetadata(metadata, proceed) {
            if (path.startsWith('/grpc.health.') || matches(textOf(metadata, 'authorization') ?? '')) proceed(metadata);
            else
              call.sendStatus({ code: status.UNAUTHENTICATED, details: 'the internal credential is missing or wrong' });
          },
        }),
    });
}
