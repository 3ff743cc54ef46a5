/**
 * English words that do a grammatical job and name no subject. The stop list is shorter, because a word on it also
 * loses weight in searches; these are only kept from being shown as a text's telling words.
 */
export const ENGLISH_FUNCTION_WORDS: ReadonlySet<string> = new Set(
  [
    // Pronouns and determiners
    'anybody anyone anything either else enough every everybody everyone everything few fewer hers herself its itself',
    'least less myself neither no nobody none nothing one ones others ours ourselves own several she somebody someone',
    'something theirs themselves us whatever whichever whoever whom whose yours yourself yourselves',
    // Prepositions
    'above across against along alongside amid among amongst around behind below beneath beside besides beyond despite',
    'down during except inside near off onto outside per throughout till toward towards unlike until upon versus via',
    'vs within without',
    // Conjunctions and linking adverbs
    'although furthermore hence however instead moreover nevertheless nor otherwise so thereby therefore though thus',
    'unless when whenever whereas whereby wherever whether whilst why yet',
    // Adverbs of degree, time and place
    'again almost already always anywhere elsewhere even ever everywhere just not often once perhaps quite rather really',
    'sometimes somewhat somewhere usually',
    // Auxiliary verbs
    'cannot does doing done having may ought shall will',
    // Contractions
    "aren't can't couldn't didn't doesn't don't hadn't hasn't haven't isn't shouldn't wasn't weren't won't wouldn't",
    "he's here's i'd i'll i'm i've it's let's she's that's there's they'll they're they've we'll we're we've what's",
    "you'd you'll you're you've",
    // Abbreviations
    'eg etc ie',
  ].flatMap((line) => line.split(' ')),
);
