// The table of a peer group's plans.

function plansView(peerGroup) {
  return groupView("plans", drawPlans, peerGroup);
}

function drawPlans(peerGroup, groupTabs) {
  const plans = rowsOf("plans", { peer_group: peerGroup });
  const hasOpening = plans.some((plan) => plan.is_opening);
  return [
    heading(`${groupLabel(peerGroup)} plans`, counted(plans.length, "plan")),
    groupTabs,
    section(null, {
      title: "Each plan’s last report, and its position today",
      unit: "Every column sorts, and each name leads to the plan’s page",
      content: browser(
        plans,
        [
          prose("Plan", "fund_name", (_, plan) => planLink(plan.fund_id)),
          words("State", "state"),
          numbers("Fiscal year", "fiscal_year", verbatim),
          numbers(
            "Market assets",
            "assets_usd",
            (assets, plan) => money(assets) + (plan.is_opening ? "†" : plan.is_scope_matched ? "*" : ""),
          ),
          numbers("Funded as reported", "funded_ratio", percent),
          estimates("At Treasury yields", "treasury_ratio", percent),
          estimates("Funded today", "today_ratio", percent),
          estimates("Today at Treasury yields", "today_treasury_ratio", percent),
          numbers("Discount rate", "discount_rate", rate),
          numbers("Risky assets", "actual_risky_share", wholePercent),
          estimates("Value at risk", "assets_var", percent),
          estimates("Tracking error", "real_adjusted_tracking_error", percent),
        ],
        {
          find: matchingPlans,
          prompt: "Search by name, acronym, state, type or id",
          hint: (query) => matchesElsewhere(peerGroup, query),
        },
      ),
      note: [
        "The fiscal year is the last with a sound valuation and market assets, or else the last reported. Years differ between plans, and value at risk differs greatly between years.",
        "Tracking error is against inflation-linked pensions. A dash is a missing figure: the plan’s page says why.",
        plans.some((plan) => plan.is_scope_matched) &&
          "* An estimate, scaled to the plan that the liability covers.",
        hasOpening && "† At the year’s start.",
      ],
      source: groupSource(peerGroup),
    }),
  ];
}

function matchesElsewhere(peerGroup, query) {
  const found = matchingPlans(rowsOf("plans"), query).filter(
    (plan) => plan.peer_group !== peerGroup,
  );
  return distinct(found, "peer_group").map((other) =>
    element(
      "a",
      { href: route("plans", other) },
      `${count(where(found, { peer_group: other }).length)} more in ${groupLabel(other)}`,
    ),
  );
}
