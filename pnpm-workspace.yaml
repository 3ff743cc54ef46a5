packages:
  - packages/*
onlyBuiltDependencies:
  - better-sqlite3
  - esbuild
# pnpm would install these optional peers here. Their tests have an install of their own, in test/stacks.
overrides:
  '@nestjs/common': '-'
  '@prisma/client': '-'
  drizzle-orm: '-'
  typeorm: '-'
