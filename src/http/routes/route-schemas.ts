import type { FastifySchema } from 'fastify';
import type { Example } from '../../formats/examples.js';
import type { Schema } from '../../instance/schemas.js';

const MEANINGS = {
  400: 'Not JSON, against the schema, or an unreadable file.',
  401: 'Keys are configured and none matches.',
  404: 'No such solve: it never was, has expired, or belongs to another key.',
  409: 'The solve has not finished, or was cancelled.',
  413: 'Past a stated limit of size.',
  415: 'Another content type or encoding.',
  422: 'Well formed, but unsolvable as asked.',
  429: 'Past the rate limit. See Retry-After.',
  500: 'A fault of the service.',
  503: 'The queue is full, the store is unreachable, or the service is stopping. See Retry-After.',
};

export const named = (name: string): Schema => ({ $ref: `${name}#` });

export const json = (description: string, name: string): Schema => ({
  description,
  content: { 'application/json': { schema: named(name) } },
});

export function problems(...statuses: (keyof typeof MEANINGS)[]): Record<number, Schema> {
  const content = { 'application/problem+json': { schema: named('ProblemDetails') } };
  return Object.fromEntries(statuses.map((status) => [status, { description: MEANINGS[status], content }]));
}

export const PROBLEMS_OF_POST = problems(400, 401, 413, 415, 422, 429, 500, 503);

export function jsonBody(
  name: string,
  examples: (Partial<Example> & Pick<Example, 'name' | 'value'>)[],
): FastifySchema['body'] {
  const values = examples.map(
    ({ name, title, ...rest }) => [name, { ...(title && { summary: title }), ...rest }] as const,
  );
  // The generator drops whatever stands beside a bare reference.
  return { allOf: [named(name)], 'x-examples': Object.fromEntries(values) };
}
