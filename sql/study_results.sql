-- What did a study's regressions find?
--
-- A model that could not be estimated, or a term that could not be identified, says why.
--
-- $study: a study's name, as in marts.regression_models, such as pennacchi_table_6
-- $model =: one of its models; by default all

select
    models.model,
    coefficients.term,
    coefficients.estimate,
    coefficients.std_error,
    coefficients.p_value,
    models.observation_count,
    coalesce(coefficients.reason, models.reason) as reason,
    coefficients.robust_p_value,
    coefficients.label
from marts.regression_models as models
left join marts.regression_coefficients as coefficients using (study, model)
where models.study = $study and ($model is null or models.model = $model)
order by models.model, coefficients.term_number
