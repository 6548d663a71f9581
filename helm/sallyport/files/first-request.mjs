// What `helm test` runs: one text through the gateway, and then its record, which has been through NATS and PostgreSQL.
import { setTimeout as sleep } from 'node:timers/promises';

const { SALLYPORT_URL, SALLYPORT_KEY = '' } = process.env;

async function call(path, body) {
  for (let tries = 60; ; tries -= 1) {
    try {
      const headers = { authorization: `Bearer ${SALLYPORT_KEY.trim()}`, 'content-type': 'application/json' };
      const method = body ? 'POST' : 'GET';
      const answer = await fetch(SALLYPORT_URL + path, { method, headers, body: JSON.stringify(body) });
      // A policy that blocks the text has decided too.
      if (answer.ok || (body && answer.status === 403)) return await answer.json();
      throw new Error(`${path} answered ${answer.status}: ${await answer.text()}`);
    } catch (error) {
      if (tries === 0) throw error;
    }
    await sleep(1000);
  }
}

await call('/ready');
const verdict = await call('/api/v1/verify', { prompt: 'Pay GB82 WEST 1234 5698 7654 32 today' });
if (!verdict.detected_entities?.some(({ type }) => type === 'IBAN')) {
  throw new Error(`the IBAN was not found: ${JSON.stringify(verdict)}`);
}
await call(`/api/v1/traces/${verdict.trace_id}`);
console.log(`The gateway found the IBAN, decided ${verdict.decision} and recorded it.`);
