import { IsNotEmpty, IsOptional, Min } from 'class-validator';
import { Collapse, Facet, Id, IndexExact, IndexFreetext, Searchable, Sortable } from 'xapling';

/** A software package from any catalogue. Types are stated, because tsx does not tell decorators about them. */
@Searchable('package')
export class Package {
  /** The package's name. */
  @Id() @IndexFreetext({ weight: 8 }) @IsNotEmpty() id!: string;
  @IndexFreetext({ weight: 4, language: 'en', spell: true }) title?: string;
  @IndexFreetext({ language: 'en', spell: true }) body?: string;
  @Facet() section?: string;
  @Facet({ type: 'string[]' }) tags?: string[];
  @Facet() license?: string;
  @Facet() priority?: string;
  /** What it is built from. Collapsing on this leaves one hit for each family of packages. */
  @IndexExact() @Collapse() source?: string;
  /** The installed size in KiB. */
  @Sortable({ type: 'number' }) @Facet() @IsOptional() @Min(0) size?: number;
}
