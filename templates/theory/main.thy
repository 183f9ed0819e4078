theory {{ self::quote_if_keyword(name) }}
  imports {%- for theory in imports %} {{ self::quote_if_keyword(theory) }}{% endfor %}
begin
{%- if let Some(wanted) = wanted_name %}

text ‹This theory could not take the name of the outline ({{ wanted }}).›
{%- endif %}
{{- declarations }}

lemmas fields = state.splits state.select_convs state.update_convs
{%- if let Some((name, body)) = invariant %}

abbreviation (input) {{ name }} :: "state ⇒ bool" where
  "{{ name }} ≡
    «{{ body.at_column(5) }}»"
{%- if let Some((constant, definition)) = invariant_constant %}

lemma invariant_defined: "{{ name }} = «{{ constant.at_column(30) }}»"
  unfolding {{ definition }} by (rule refl)

lemmas invariant_as_constant = invariant_defined [THEN fun_cong]
{%- endif %}
{%- endif %}

abbreviation (input) "{{ annotated_program }}" :: "state com" where
  "{{ annotated_program }} ≡ COBEGIN
  {{ threads.at_column(2) }}
  COEND"
{% if statement.is_none() %}
text ‹The outline is not proved. It follows from the obligations assumed below, each of which is a
  subgoal of ‹oghoare› or the contradiction between two exclusive assertions.›
{% endif %}
theorem outline:
{%- if !assumed.is_empty() %}
  assumes {%- for statement in assumed %}
    {{ statement }}
  {%- endfor %}
  shows
{%- endif %}
  "∥- {{ pre.at_column(6) }}
    {{ annotated_program }} {{ post.at_column(22) }}"
  {{ self.fold_invariant() }}by oghoare_opaque (obligations (fields)
    {%- for fact in obligations %} {{ fact }}{% endfor %}{% if !assumed.is_empty() %} assms{% endif %})
{%- if statement.is_some() %}

theorem partial_correctness:
  "∥= {{ pre.at_column(6) }}
    {{ annotated_program }} {{ post.at_column(22) }}"
  by (fact oghoare_sound [OF outline])
{%- endif %}
{%- if let Some(start) = initial_state %}

lemma initial_state_exists:
  "{{ start.state.at_column(3) }} ∈
    {{ pre.at_column(4) }}"
  unfolding mem_Collect_eq fields by (fact initial_state)
{%- endif %}
{%- for exclusion in exclusions %}

lemma {{ exclusion.name }}_disjoint:
{%- if let Citation::Assumed { statement, .. } = exclusion.citation %}
  assumes {{ statement }}
  shows
{%- endif %}
  "{{ exclusion.assertions[0].at_column(3) }} ∩
   {{ exclusion.assertions[1].at_column(3) }} ⊆ {}"
  {{ self.fold_invariant() }}by (obligations (fields) {% match exclusion.citation -%}
    {%- when Citation::Proved(lemma) | Citation::Open(lemma) %}{{ lemma }}
    {%- when Citation::Assumed { .. } %}assms
    {%- endmatch %})
{%- if statement.is_some() %}

theorem {{ exclusion.name }}_exclusive:
  "OG_Exclusive.exclusive
    {{ pre.at_column(4) }}
    {{ annotated_program }}
    {{ exclusion.assertions[0].at_column(4) }}
    {{ exclusion.assertions[1].at_column(4) }}"
  by (fact exclusiveI [OF outline {{ exclusion.name }}_disjoint])
{%- endif %}
{%- endfor %}
{%- if let Some(races) = races %}

{{ races }}
{%- endif %}
{%- if let Some(erasure) = erasure %}

{{ erasure }}
{%- endif %}

certified {{ guard.join(" ") }}

end
