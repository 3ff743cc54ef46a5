import { defineConfig } from 'drizzle-kit';

export default defineConfig({
  dialect: 'postgresql',
  schema: './src/tables.ts',
  casing: 'snake_case',
  dbCredentials: { url: process.env.DATABASE_URL! },
  // Xapling's tables are in the schema `search`, which this keeps out of drizzle-kit's sight.
  schemaFilter: ['public'],
});
