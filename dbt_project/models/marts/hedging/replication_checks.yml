version: 2
models:
  - name: replication_checks
    description: >-
      One row for each printed figure that can be recomputed, beside the value that this refresh
      computed. Figures that need market data appear only when the data are real.
    data_tests:
      - grain: {arguments: {key: [paper, exhibit, item]}}
    columns:
      - {name: paper, data_type: varchar, description: "pennacchi_rastad, lu_pritsker_zlate_anadu, andonov_bauer_cremers or yang."}
      - {name: exhibit, data_type: varchar, description: "The table or slide."}
      - {name: item, data_type: varchar, description: "The figure within it."}
      - {name: published, data_type: double, meta: {range: unbounded}, description: "The printed value; percentages are given as fractions, but a regression term is in the paper's own units."}
      - {name: computed, data_type: double, description: "Our value; null where it is not identified.",
         meta: {range: unbounded, at_least: "case when verdict = 'matches' then published - tolerance end", at_most: "case when verdict = 'matches' then published + tolerance end"}}
      - {name: tolerance, data_type: double, meta: {range: non_negative}, description: "The largest difference that counts as a match."}
      - {name: verdict, data_type: varchar, description: "matches, misprint or differs; for a regression term also not_identified. A regression term matches only if its finding is confirmed, and this estimate is significant with the printed sign."}
      - {name: note, data_type: varchar, description: "Why a figure is a misprint or differs, and how our data depart from the paper's."}
      - {name: sign_agrees, data_type: boolean, description: "For a regression term, whether the signs agree."}
      - {name: significance_agrees, data_type: boolean, description: "For a regression term, whether both or neither are significant, ours by robust_p_value."}
      - {name: kind, data_type: varchar, description: "Never add these up. recomputed: from the paper's printed inputs. reproduced: from the data loaded. stand_in: from a series that is in part a stand-in. finding: a regression term, once for each period."}
      - {name: study, data_type: varchar, description: "For a regression term, its study."}
      - {name: finding, data_type: integer, description: "Its row in findings, which counts each term once."}
      - {name: model, data_type: varchar, description: "Its fit, as in regression_models."}
