CREATE TABLE "book" (
    "id" SERIAL PRIMARY KEY,
    "title" TEXT NOT NULL,
    "list_price" DECIMAL(65,30) NOT NULL
);
CREATE UNIQUE INDEX "book_title_key" ON "book"("title");

CREATE TABLE "tag" (
    "id" SERIAL PRIMARY KEY,
    "name" TEXT NOT NULL
);
CREATE UNIQUE INDEX "tag_name_key" ON "tag"("name");

CREATE TABLE "_BookToTag" (
    "A" INTEGER NOT NULL REFERENCES "book"("id") ON DELETE CASCADE ON UPDATE CASCADE,
    "B" INTEGER NOT NULL REFERENCES "tag"("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "_BookToTag_AB_pkey" PRIMARY KEY ("A", "B")
);
CREATE INDEX "_BookToTag_B_index" ON "_BookToTag"("B");
