-- How well funded is each plan today, worst first?
--
-- Estimates: each plan's last sound report, rolled forward with market returns and its cash flows,
-- and corrected by later evidence up to evidence_date. The query since_report lists that evidence.
-- The ratio is market assets over the actuarial liability; low and high bound a 90% interval.
--
-- $state =: a name or a two-letter code; by default every state
-- $group = US public: a peer group, as in marts.funds
-- $top = 20: how many plans

select
    funds.fund_id,
    funds.fund_name,
    nowcast.report_date,
    nowcast.as_of,
    nowcast.funded_ratio as estimated_funded_ratio,
    nowcast.funded_ratio_low as low,
    nowcast.funded_ratio_high as high,
    nowcast.has_asset_mismatch,
    nowcast.evidence_date
from marts.nowcast
inner join marts.funds using (fund_id)
where
    nowcast.is_latest
    and lower(funds.peer_group) = lower($group)
    and ($state is null or funds.state = upper($state))
order by nowcast.funded_ratio, funds.fund_id
limit $top::integer
