import type { KeywordFilter, Source } from '@sallyport/contracts/proto';
import { type Keyword, Keywords } from '@sallyport/detection/custom-patterns';
import type { Detector, Finder } from '@sallyport/detection/rules';

export interface FilterKeyword extends Keyword {
  readonly filter: KeywordFilter;
  /** Named by its place among all the keywords. */
  readonly detector: Detector;
}

/** All of an organization's keywords, in one automaton. */
export class KeywordFilters {
  private readonly all: FilterKeyword[] = [];
  private readonly keywords: Keywords<FilterKeyword>;

  constructor(private readonly filters: readonly KeywordFilter[]) {
    for (const filter of filters) {
      for (const keyword of filter.keywords) {
        const detector = { name: String(this.all.length), type: 'KEYWORD', category: 'content' } as const;
        this.all.push({ keyword, filter, wholeWord: filter.wholeWord, detector });
      }
    }
    this.keywords = new Keywords(this.all);
  }

  /** The keyword behind a hit, if it is a keyword's. */
  behind(rule: string): FilterKeyword | undefined {
    return /^\d+$/.test(rule) ? this.all[Number(rule)] : undefined;
  }

  /** None if no filter with one of these ids reads the source. */
  finders(ids: ReadonlySet<string>, source: Source): Finder[] {
    const applies = ({ id, sources }: KeywordFilter): boolean => ids.has(id) && sources.includes(source);
    if (!this.filters.some(applies)) return [];
    const find: Finder['find'] = (text, report) => {
      for (const [{ filter, detector }, span] of this.keywords.find(text)) {
        if (applies(filter)) report(detector, span);
      }
    };
    return [{ find }];
  }
}
