import { type Api, FORMATS } from '@sallyport/proxy/formats';
import { InvalidAnswer, type Translator } from './translator';

/** The translator for a provider that speaks the client's own format. */
export function passthrough(api: Api): Translator {
  const format = FORMATS[api];
  return {
    api,
    request(request, { model, extraFields, additions }) {
      const sent = format.withAdditions(format.knownFields?.(request, extraFields) ?? request, additions);
      sent.model = model;
      return sent;
    },
    answer(answer) {
      if (format.isAnswer(answer)) return answer;
      const expected = api === 'chat/completions' ? 'a completion' : `one of /v1/${api}`;
      throw new InvalidAnswer(`the provider's answer is not ${expected}`);
    },
    openStream() {
      const { streaming } = format;
      if (!streaming) throw new Error(`/v1/${api} does not stream`);
      return (event, name) => streaming.readEvent(event, name);
    },
    alwaysReportsUsage: false,
  };
}
