{%- let bare = statement.theory.as_str() -%}
text ‹Less its ghosts and assertions, the outline is the program of the statement.›

definition {{ erase }} :: "state ⇒ {{ bare }}.state" where
  "{{ erase }} = «{{ erased_state.at_column(12) }}»"

lemmas both_records = {{ erase }}_def erasure_simps fields state.make_def
  {{ bare }}.state.splits {{ bare }}.state.make_def
  {{ bare }}.state.select_convs {{ bare }}.state.update_convs

lemma erasure:
  "OG_Erasure.erases_to {{ erase }}
    {{ plans.at_column(4) }}
    {{ labels.at_column(4) }}
    {{ annotated_program }} {{ statement.constant("program").on_one_line() }}"
  unfolding {{ statement.constant("program").on_one_line() }}_def
  by (intro erasure_rules; simp only: both_records)
{%- let precondition = statement.constant("precondition").on_one_line() %}
{%- if has_initial_state %}

lemma program_can_start: "{{ precondition }} ≠ {}"
  by (rule erased_start_exists [OF initial_state_exists, of {{ erase }}])
    (unfold {{ precondition }}_def both_records, (intro allI)?, satx)
{%- endif %}
{%- if let Some(start_ghosts) = start_ghosts %}

lemma every_start_has_ghosts:
  "{{ precondition }} ⊆ {{ erase }} `
    {{ pre.at_column(4) }}"
  by (rule ghosts_can_start [where start_ghosts =
      "{{ start_ghosts.at_column(7) }}"])
    (unfold {{ precondition }}_def both_records, (intro allI)?, satx)
{%- endif %}
{%- for claim in claims %}

theorem {{ claim.name }}:
  "{{ claim.proposition.at_column(3) }}"
{%- if let Property::RaceFree = claim.property %}
  by (rule auxiliary_race_free [OF outline erasure every_start_has_ghosts starts_unraced stays_unraced])
    (simp only: both_records)
{%- else if let Property::Post = claim.property %}
  by (rule auxiliary_post [OF outline erasure every_start_has_ghosts])
    (simp only: {{ statement.constant("postcondition").on_one_line() }}_def both_records)
{%- else %}
  by (rule auxiliary_exclusive [OF outline erasure every_start_has_ghosts])
    (intro
{%- for lemma in disjoint %} apart_if_disjoint [OF {{ lemma }}]
{% if !loop.last %}     {% endif %}
{%- endfor %}      apart_rules; simp)
{%- endif %}
{%- endfor %}
