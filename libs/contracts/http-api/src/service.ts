import { z } from 'zod';
import { envelope, route } from './route';

const common = { methods: ['GET'], tag: 'Service', role: 'public' } as const;

export const health = route({
  ...common,
  id: 'health',
  path: '/health',
  summary: 'Whether the process is alive',
  response: envelope(
    z.object({
      status: z.literal('healthy'),
      service: z.string(),
      version: z.string(),
      models: z.string().describe("A profile's name, `off`, `loading` or `missing`."),
      degraded: z.array(z.string()),
    }),
  ),
});

export const ready = route({
  ...common,
  id: 'ready',
  path: '/ready',
  summary: 'Whether a request can be decided and recorded',
  response: envelope(z.object({ status: z.literal('ready') })),
});

export const openApi = route({
  ...common,
  id: 'openapi',
  path: '/openapi.json',
  summary: 'This document',
  response: z.record(z.string(), z.unknown()),
});
