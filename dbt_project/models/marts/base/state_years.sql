with states as (
    {{ in_range('states', ['union_share', 'personal_income_usd', 'population', 'debt_usd']) }}
),

-- A user's own figure comes before a publisher's.
ranked as (
    select
        *,
        (not starts_with(lower(file), 'states/'), file) as precedence
    from states
),

merged as (
    select
        state,
        year,
        arg_min(union_share, precedence) as union_share,
        arg_min(personal_income_usd, precedence) as personal_income_usd,
        arg_min(population, precedence) as population,
        arg_min(debt_usd, precedence) as debt_usd,
        arg_min(upper(bond_rating), precedence) as bond_rating
    from ranked
    group by state, year
),

measured as (
    select
        *,
        debt_usd / personal_income_usd as debt_to_income,
        coalesce(
            list_position(
                string_split('AAA AA+ AA AA- A+ A A- BBB+ BBB BBB- BB+ BB BB- B+ B B-', ' '),
                bond_rating
            ),
            list_position(
                string_split('AAA AA1 AA2 AA3 A1 A2 A3 BAA1 BAA2 BAA3 BA1 BA2 BA3 B1 B2 B3', ' '),
                bond_rating
            )
        ) as rating_notch
    from merged
)

select {{ declared_columns() }} from measured
