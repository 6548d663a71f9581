import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { LOOPBACK } from '../host/ports';

/** A stand-in for a model, on loopback. It streams whatever `script` gives for the prompt that reached it. */
export class ScriptedProvider {
  script: (prompt: string) => string[] = () => [];
  /** The latest call: what it received, and the pieces that it sent. */
  last?: { prompt: string; pieces: string[] };
  private readonly server = createServer(
    (request, response) => void this.answer(request, response).catch(() => response.destroy()),
  );

  /** Starts listening, and returns the base URL. */
  async listen(): Promise<string> {
    await once(this.server.listen(0, LOOPBACK), 'listening');
    return `http://${LOOPBACK}:${(this.server.address() as AddressInfo).port}/v1`;
  }

  close(): void {
    this.server.close().closeAllConnections();
  }

  private async answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { messages } = (await json(request)) as { messages: { content: string }[] };
    const prompt = messages.at(-1)?.content ?? '';
    this.last = { prompt, pieces: this.script(prompt) };
    const event = (delta: object, finish_reason: string | null): string =>
      `data: ${JSON.stringify({ id: 'demo', object: 'chat.completion.chunk', model: 'script', choices: [{ index: 0, delta, finish_reason }] })}\n\n`;
    response.writeHead(200, { 'content-type': 'text/event-stream' });
    for (const content of this.last.pieces) {
      response.write(event({ content }, null));
      await sleep(150);
    }
    response.end(`${event({}, 'stop')}data: [DONE]\n\n`);
  }
}
