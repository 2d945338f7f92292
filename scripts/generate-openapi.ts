import { writeFileSync } from 'node:fs';
import type {} from '@fastify/swagger';
import { stringify } from 'yaml';
import { buildApp } from '#dist/http/app.js';
import { readSettings } from '#dist/workers/settings.js';

const { app } = await buildApp({ settings: readSettings({ WORKERS: '1', LOG_LEVEL: 'silent' }) });
const document = stringify(app.swagger(), { aliasDuplicateObjects: false, lineWidth: 110 });
writeFileSync(
  new URL('../openapi.yaml', import.meta.url),
  `# Generated from schemas/ and the routes by \`npm run generate\`.\n${document}`,
);
await app.close();
