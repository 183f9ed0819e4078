text ‹No command makes a race, from any state where its assertion holds.›
{%- for one in conditions %}

lemma no_race_{{ loop.index }}:
  "{{ one.assertion.at_column(3) }} ⊆
   {{ one.condition.at_column(3) }}"
  {{ fold_invariant }}by (obligations (fields) {{ one.lemma }})
{%- endfor %}

lemma starts_unraced:
  "{{ pre.at_column(3) }} ⊆
   ⦃{{ invariant.at_column(4) }}⦄"
  by (intro Collect_mono impI) (elim conjE, erule unraced_start)

theorem stays_unraced:
  "OG_Invariant.keeps_all ⦃{{ invariant.at_column(27) }}⦄ {{ annotated_program }}"
  by (rule keeps_allI [where plan =
      "{{ plan.at_column(7) }}"])
    (unfold threads_listed, intro keeps_by_rules subset_UNIV
{%- for one in conditions %} no_race_{{ loop.index }}{% endfor %};
      auto intro!: unraced_kept)
