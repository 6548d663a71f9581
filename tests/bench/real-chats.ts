// Chat requests made of real text.
import { readFileSync } from 'node:fs';
import { causeOf } from '@sallyport/platform/runtime';
import { z } from 'zod';
import { isSensitive, mentionOf } from './prompts';
import { chatBody, toolResultBody } from './proxied';
import { pieceOf, piecesOf, TEXT_KINDS } from './real-text';
import { type Chats, CHATS } from './trial';

const conversation = z.object({ messages: z.array(z.looseObject({ role: z.string() })).min(1) });

/**
 * Requests of 2 KB: in turn, prose and source code from a user, and JSON from a tool. Each has a number of its own, and
 * one in ten has a value to redact.
 */
export function realChats(): Chats {
  // The files are read now, so that no measurement includes that.
  TEXT_KINDS.forEach(piecesOf);
  return {
    ...CHATS,
    isReal: true,
    bodyOf(index) {
      const kind = TEXT_KINDS[index % TEXT_KINDS.length] ?? 'prose';
      const piece = pieceOf(kind, Math.floor(index / TEXT_KINDS.length));
      const note = `Case ${index.toString(36)}.${isSensitive(index) ? ` ${mentionOf(Math.floor(index / 30))}` : ''}`;
      return kind === 'json' ? toolResultBody(`{"note":"${note}","result":${piece}}`) : chatBody(`${note}\n\n${piece}`);
    },
  };
}

/** Every request that an agent would send in the conversations of a JSON Lines file, each with its whole history. */
export function agentChats(file: string): Chats & { readonly count: number } {
  const bodies = readConversations(file).flatMap(({ messages }) =>
    messages.flatMap(({ role }, at) =>
      role === 'user' || (role === 'tool' && messages[at + 1]?.role !== 'tool')
        ? JSON.stringify({ model: 'mock/m', messages: messages.slice(0, at + 1) })
        : [],
    ),
  );
  if (bodies.length === 0) throw new Error(`${file} has no message from a user or a tool`);
  return {
    ...CHATS,
    isReal: true,
    count: bodies.length,
    isSensitive: () => false,
    // A trial may start at any number, so it may start in the middle of a conversation. It still sends each turn once.
    bodyOf: (index) => bodies[index % bodies.length] ?? '',
  };
}

function readConversations(file: string): z.output<typeof conversation>[] {
  return new TextDecoder()
    .decode(readFileSync(file))
    .split('\n')
    .flatMap((line, at) => {
      try {
        return line.trim() === '' ? [] : conversation.parse(JSON.parse(line));
      } catch (error) {
        const cause = error instanceof z.ZodError ? 'it needs "messages", each with a "role"' : causeOf(error);
        throw new Error(`${file}:${at + 1}: ${cause}`, { cause: error });
      }
    });
}
