// The least that a gateway on Node can do: parse a request, pass it on, and pass its answer back.
import Fastify from 'fastify';
import { Pool } from 'undici';

const [port, provider = ''] = process.argv.slice(2);
const pool = new Pool(provider);
const headers = { 'content-type': 'application/json' };

void Fastify()
  .post('/v1/chat/completions', async ({ url, body }, reply) => {
    const answer = await pool.request({ method: 'POST', path: url, headers, body: JSON.stringify(body) });
    const text = await answer.body.text();
    return reply.code(answer.statusCode).headers(headers).send(text);
  })
  .listen({ host: '127.0.0.1', port: Number(port) });
