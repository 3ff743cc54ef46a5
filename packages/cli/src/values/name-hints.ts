/** What a column's name suggests. Each pattern is tried on the name's last part, in lower case with underscores. */
const HINTS = {
  id: /^(?:_?id|uuid|guid|uid|pk|key|sku|isbn(?:_?1[03])?|asin|ean|upc|doi|slug|handle|identifier|ref|code|.+_(?:id|uuid))$/,
  /** An id of the record itself, wherever it stands. A name such as `author_id` may point to another table. */
  ownId: /^(?:[ug]uid|uid|(?:object|record|document|doc|item|row|entity|unique)_?id)$/,
  code: /(?:^|_)(?:id|zip|zipcode|postcode|postal|plz|phone|tel|telephone|mobile|fax|isbn\d*|ean|upc|gtin|sku|code|version)$/,
  /** A number that names something, and measures nothing. */
  serial: /(?:^|_)(?:no|nr|num|number|ref|reference|serial|barcode|mpn|model|vat|invoice|account)$/,
  title: /^(?:title|name|subject|headline|heading|titel|titre|título|(?:product|item|full|display)_?(?:name|title))$/,
  prose:
    /(?:^|_)(?:description|desc|body|text|content|summary|abstract|blurb|overview|plot|notes?|comments?|review|message|bio|html)$/,
  facet:
    /(?:^|_)(?:category|genre|type|kind|status|brand|colou?r|country|city|state|language|section|department|author|group)$/,
  list: /(?:^|_)(?:tags|categories|genres|keywords|labels|topics|subjects|colou?rs|sizes|languages|countries|skills|features)$/,
  people: /(?:^|_)(?:(?:author|artist|actor|director|writer|editor|creator|contributor|speaker|star)s|cast)$/,
  address: /(?:^|_)(?:address|location|place|birthplace|city|town|venue|origin|headquarters)$/,
  date: /(?:^|_)(?:date|day|datum|timestamp|published|released|created|updated|modified|born|added|due)(?:$|_at$|_on$)|^date_|_at$/,
  /** A moment if its numbers are large enough to count from 1970, and otherwise perhaps a duration. */
  time: /(?:^|_)(?:time|datetime|ts|epoch|utc|unix|unixtime|expires|expiry)$|(?:^|_)(?:date|timestamp|at)_(?:i|s|ms)$/,
  year: /(?:^|_)(?:year|yr|jahr|année|año|vintage|founded|built)(?:$|_)/,
  flag: /^(?:is|has|was|can|in|on|allows?|requires?)_|(?:^|_)(?:active|available|enabled|disabled|visible|hidden|featured|published|deleted|archived|verified|approved|taxable|discontinued|flag)$/,
  amount:
    /(?:^|_)(?:count|qty|quantity|total|amount|number|num|score|rating|rank|position|level|price|stock)(?:$|_)|s$/,
  picture: /(?:^|_)(?:image|img|picture|photo|thumbnail)s?(?:$|_)/,
  place: /(?:^|_)(?:location|place|position|point|geo\w*|coord\w*|gps|lat_?(?:lon|lng|long)|wkt)(?:$|_)/,
  vector: /(?:^|_)(?:embeddings?|vectors?|vec|emb)(?:$|_)/,
} as const;

/** A name in lower case with underscores, as in `in_stock` for `inStock` or `In Stock`. */
export function underscored(name: string): string {
  return name.replace(/(?<=\p{Ll})(?=\p{Lu})|[ -]+/gu, '_').toLowerCase();
}

/** Whether a column's name suggests that it holds this kind of thing. */
export function isNamedAs(kind: keyof typeof HINTS, path: string): boolean {
  return HINTS[kind].test(underscored(path.slice(path.lastIndexOf('.') + 1)));
}
