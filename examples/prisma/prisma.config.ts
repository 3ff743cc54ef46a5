import { defineConfig } from 'prisma/config';

// Prisma's migrations look only at the schema `public`, and Xapling's tables are in `search`.
export default defineConfig({ schema: 'prisma/schema.prisma', datasource: { url: process.env.DATABASE_URL } });
