// Finding plans by a name, an acronym, a state, a type or an id.

let wordsOfPlan;

/** In lower case, without accents or punctuation. */
function plainWords(text) {
  const bare = text.normalize("NFKD").replace(/[\u0300-\u036f'’‘`]|(?<=\b[a-z])\.(?=[a-z]\b)/gi, "");
  return bare.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
}

function planWords(plan) {
  if (!wordsOfPlan) {
    const more = new Map(rowsOf("plan_words").map((row) => [row.fund_id, row.words]));
    const words = ({ fund_id, fund_name, full_name, state }) =>
      plainWords(phrases([fund_name, full_name, fund_id, state, more.get(fund_id)]));
    wordsOfPlan = new Map(rowsOf("plans").map((each) => [each.fund_id, words(each)]));
  }
  return wordsOfPlan.get(plan.fund_id);
}

/** A state's plans, or those that have every word. Failing that, parts of words will do. */
function matchingPlans(plans, query) {
  const said = plainWords(query);
  const state = rowsOf("state_names").find((row) =>
    [row.state, row.name].some((name) => plainWords(name).join() === said.join()),
  );
  if (state) return where(plans, { state: state.state });
  const ignored = distinct(rowsOf("ignored_words"), "word");
  const telling = said.filter((word) => !ignored.includes(word));
  const wanted = telling.length ? telling : said;
  const tests = [
    (own, word) => own === word || `${own}s` === word,
    (own, word) => own.startsWith(word) || `${own}s` === word,
    (own, word) => own.includes(word),
  ];
  const withType = (plan) => [...planWords(plan), ...plainWords(plan.plan_type ?? "")];
  for (const fits of tests) {
    // One word may be a type of plan. Chicago Police is of the type police and fire, but no fire plan.
    for (const wordsOf of wanted.length > 1 ? [planWords, withType] : [withType]) {
      const found = plans.filter((plan) =>
        wanted.every((word) => wordsOf(plan).some((own) => fits(own, word))),
      );
      if (found.length) return found;
    }
  }
  return [];
}
