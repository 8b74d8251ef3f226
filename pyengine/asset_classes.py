"""The asset classes, as funds report them and as the market series price them."""

# These never overlap, and each has a market series of the same name.
PRICED_CLASSES = (
    "us_equity",
    "non_us_equity",
    "us_bonds",
    "non_us_bonds",
    "risky_bonds",
    "tips",
    "real_estate",
    "private_equity",
    "hedge_funds",
    "commodities",
    "other_alternatives",
    "cash",
    "other",
)

# Totals that a fund may report in place of their domestic and foreign parts.
TOTALS = {
    "equity": ("us_equity", "non_us_equity"),
    "fixed_income": ("us_bonds", "non_us_bonds"),
}

ASSET_CLASSES = (*TOTALS, *PRICED_CLASSES)
