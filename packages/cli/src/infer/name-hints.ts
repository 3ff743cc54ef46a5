/** What a column's name suggests. Each pattern is tried on the name's last part, in lower case with underscores. */
const HINTS = {
  id: /^(?:_?id|uuid|guid|key|sku|isbn(?:_?1[03])?|asin|ean|upc|doi|slug|identifier|ref|code|.+_(?:id|uuid))$/,
  code: /(?:^|_)(?:id|zip|zipcode|postcode|postal|plz|phone|tel|telephone|mobile|fax|isbn\d*|ean|upc|gtin|sku|code|version)$/,
  title: /^(?:title|name|subject|headline|heading|titel|titre|título|(?:product|item|full|display)_?(?:name|title))$/,
  prose:
    /(?:^|_)(?:description|desc|body|text|content|summary|abstract|blurb|overview|plot|notes?|comments?|review|message|bio)$/,
  facet:
    /(?:^|_)(?:category|genre|type|kind|status|brand|colou?r|country|city|state|language|section|department|author|group)$/,
  list: /(?:^|_)(?:tags|categories|genres|keywords|labels|topics|subjects|colou?rs|sizes|languages|countries|skills|features)$/,
  date: /(?:^|_)(?:date|day|datum|timestamp|published|released|created|updated|modified|born|added|due)(?:$|_at$|_on$)|^date_|_at$/,
} as const;

/** Whether a column's name suggests that it holds this kind of thing. */
export function isNamedAs(kind: keyof typeof HINTS, path: string): boolean {
  const last = path.slice(path.lastIndexOf('.') + 1);
  return HINTS[kind].test(last.replace(/(?<=\p{Ll})(?=\p{Lu})|[ -]+/gu, '_').toLowerCase());
}
