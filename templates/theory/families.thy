{%- let program = main.annotated_program.as_str() -%}
{%- let facts = main.obligations.join(" ") -%}
theory {{ self::quote_if_keyword(main.name) }}
  imports {%- for theory in main.imports %} {{ self::quote_if_keyword(theory) }}{% endfor %}
begin
{%- if let Some(wanted) = main.wanted_name %}

text ‹This theory could not take the name of the outline ({{ wanted }}).›
{%- endif %}
{{- main.declarations }}

lemmas fields = state.splits state.select_convs state.update_convs
{%- if let Some(erasure) = main.erasure %}
{%- let bare = erasure.statement.theory.as_str() %}

definition {{ erasure.erase }} :: "state ⇒ {{ bare }}.state" where
  "{{ erasure.erase }} = «{{ erasure.erased_state.at_column(12) }}»"

lemmas both_records = {{ erasure.erase }}_def erasure_simps fields state.make_def
  {{ bare }}.state.splits {{ bare }}.state.make_def
  {{ bare }}.state.select_convs {{ bare }}.state.update_convs
{%- endif %}
{%- if let Some(start) = main.initial_state %}

lemma initial_state_exists:
  "({{ start.assumed.at_column(4) }}) ∧
    {{ start.state.at_column(4) }} ∈
    {{ start.pre.at_column(4) }}"
  unfolding mem_Collect_eq fields by (fact initial_state)
{%- if let (Some(erasure), Some(precondition)) = (main.erasure.as_ref(), start.precondition.as_ref()) %}

lemma program_can_start: "({{ start.assumed.at_column(28) }}) ∧ {{ precondition.on_one_line() }} ≠ {}"
  by (rule conjI [OF initial_state_exists [THEN conjunct1]],
      rule erased_start_exists [OF initial_state_exists [THEN conjunct2], of {{ erasure.erase }}])
    (unfold {{ erasure.statement.constant("precondition").on_one_line() }}_def both_records, (intro allI)?, satx)
{%- endif %}
{%- endif %}

context
{%- for constant in sizes.constants %}
  {% if loop.first %}fixes{% else %}  and{% endif %} {{ self::quote_if_keyword(constant.name.as_str()) }} :: {{ self::quote_type(constant.ty) }}
{%- endfor %}
{%- if let Some(assumed) = sizes.assumed %}
  assumes sizes: "{{ assumed.at_column(18) }}"
{%- endif %}
begin
{%- if let Some((name, body)) = main.invariant %}

abbreviation (input) {{ name }} :: "state ⇒ bool" where
{%- if let Some((constant, definition)) = main.invariant_constant %}
  "{{ name }} ≡ «{{ constant.at_column(16) }}»"

lemma invariant_spelt_out:
  "{{ name }} =
    «{{ body.at_column(5) }}»"
  unfolding {{ definition }} by (rule refl)
{%- else %}
  "{{ name }} ≡
    «{{ body.at_column(5) }}»"
{%- endif %}
{%- endif %}

abbreviation (input) "{{ program }}" :: "state com" where
  "{{ program }} ≡ COBEGIN
  {{ main.threads.at_column(2) }}
  COEND"
{% if main.statement.is_none() %}
text ‹The outline is not proved. It follows from the obligations assumed below, each of which is a
  subgoal of ‹family_rules› or the contradiction between two exclusive assertions.›
{% endif %}
theorem outline:
{%- if !main.assumed.is_empty() %}
  assumes {%- for statement in main.assumed %}
    {{ statement }}
  {%- endfor %}
  shows
{%- endif %}
  "∥- {{ main.pre.at_column(6) }}
    {{ program }} {{ main.post.at_column(22) }}"
  by ({{ insert }}intro family_rules) (family_obligations (fields) {{ facts }}{% if !main.assumed.is_empty() %} assms{% endif %})
{%- if main.statement.is_some() %}

theorem partial_correctness:
  "∥= {{ main.pre.at_column(6) }}
    {{ program }} {{ main.post.at_column(22) }}"
  by (fact oghoare_sound [OF outline])
{%- endif %}
{%- for exclusion in main.exclusions %}

lemma {{ exclusion.name }}_disjoint:
{%- if let Citation::Assumed { statement, .. } = exclusion.citation %}
  assumes {{ statement }}
  shows
{%- endif %}
  "{% for condition in exclusion.conditions %}{{ condition.on_one_line() }} ⟹ {% endfor %}
   {{- exclusion.assertions[0].at_column(3) }} ∩
   {{ exclusion.assertions[1].at_column(3) }} ⊆ {}"{{ exclusion.for_clause }}
  by ({{ insert }}obligation (fields) {% match exclusion.citation -%}
    {%- when Citation::Proved(lemma) | Citation::Open(lemma) %}{{ lemma }}
    {%- when Citation::Assumed { .. } %}assms
    {%- endmatch %})
{%- if main.statement.is_some() %}

theorem {{ exclusion.name }}_exclusive:
  "{% for condition in exclusion.conditions %}{{ condition.on_one_line() }} ⟹ {% endfor %}OG_Exclusive.exclusive
    {{ main.pre.at_column(4) }}
    {{ program }}
    {{ exclusion.assertions[0].at_column(4) }}
    {{ exclusion.assertions[1].at_column(4) }}"{{ exclusion.for_clause }}
  by (rule exclusiveI [OF outline {{ exclusion.name }}_disjoint])
{%- endif %}
{%- endfor %}
{%- if let Some(races) = main.races %}

text ‹No command makes a race, from any state where its assertion holds.›

lemma starts_unraced:
  "{{ main.pre.at_column(3) }} ⊆
   ⦃{{ races.invariant.at_column(4) }}⦄"
  by (intro Collect_mono impI) (elim conjE, erule unraced_among_start)

theorem stays_unraced:
  "OG_Invariant.keeps_all ⦃{{ races.invariant.at_column(27) }}⦄ {{ program }}"
  by ({{ insert }}rule keeps_threadsI [where plans =
      "{{ races.plan.at_column(7) }}"])
    (intro keeps_threads_rules keeps_by_rules subset_UNIV;
      (rule asm_rl [of "_ ∩ _ ⊆ _"], (auto intro!: unraced_among_kept; fail) |
        obligation (fields) {{ main.race_lemmas.join(" ") }}))
{%- endif %}
{%- if let Some(erasure) = main.erasure %}
{%- let statement = erasure.statement %}
{%- let precondition = statement.constant("precondition") %}

text ‹Less its ghosts and assertions, the outline is the program of the statement.›

lemma erasure:
  "OG_Erasure.erases_to {{ erasure.erase }}
    {{ erasure.plans.at_column(4) }}
    {{ erasure.labels.at_column(4) }}
    {{ program }} ({{ statement.sizes.given_to(statement.constant("program")).on_one_line() }})"
  unfolding {{ statement.constant("program").on_one_line() }}_def
  by (intro family_erasure_rules; simp only: both_records)
{%- if let Some(start_ghosts) = erasure.start_ghosts %}

lemma every_start_has_ghosts:
  "{{ statement.sizes.given_to(precondition.clone()).on_one_line() }} ⊆ {{ erasure.erase }} `
    {{ main.pre.at_column(4) }}"
  by (rule ghosts_can_start [where start_ghosts =
      "{{ start_ghosts.at_column(7) }}"])
    (unfold {{ precondition.on_one_line() }}_def both_records constant_ghosts, (intro allI)?, satx)
{%- endif %}
{%- for claim in erasure.claims %}

lemma {{ claim.name }}'at_size:
  "{{ claim.proposition.at_column(3) }}"
{%- match claim.property %}
{%- when Property::RaceFree %}
  by (rule auxiliary_race_free_among [OF outline erasure every_start_has_ghosts starts_unraced stays_unraced])
    (simp only: both_records)
{%- when Property::Post %}
  by (rule auxiliary_post [OF outline erasure every_start_has_ghosts])
    (simp only: {{ statement.constant("postcondition").on_one_line() }}_def both_records)
{%- when Property::InBounds %}
  by (rule auxiliary_within_bounds [OF outline erasure every_start_has_ghosts])
    (intro each_thread never_out_of_bounds_rules; simp)
{%- when Property::Exclusive(_) %}
  by ({{ insert }}rule auxiliary_exclusive [OF outline erasure every_start_has_ghosts])
    (intro family_apart_rules;
      (rule apart_if_unnamed, (simp; fail) | rule apart_if_disjoint(1), obligation (fields) {{ main.exclusion_lemmas.join(" ") }}))
{%- endmatch %}
{%- endfor %}
{%- endif %}

end
{%- if let Some(erasure) = main.erasure %}
{%- for claim in erasure.claims %}

theorem {{ claim.name }}:
  "{{ erasure.statement.sizes.for_all(claim.proposition.clone()).at_column(3) }}"
  by ((intro allI impI)?, rule {{ claim.name }}'at_size; assumption)
{%- endfor %}
{%- endif %}

certified {{ main.guard.join(" ") }}

end
