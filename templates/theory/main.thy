theory {{ name }}
  imports {{ proofs }}
begin
{%- if let Some(wanted) = wanted %}

text ‹This theory could not take the name of the outline ({{ wanted }}).›
{%- endif %}
{%- if !changed.is_empty() %}

text ‹Isabelle cannot take every name of the outline: {% for (old, new) in changed %}{% if !loop.first %}, {% endif %}‹{{ old }}› is ‹{{ new }}›{% endfor %}.›
{%- endif %}
{%- if !locations.is_empty() %}
{% for (binding, name) in locations %}
abbreviation (input) {{ binding }} :: L where "{{ name }} ≡ {{ loop.index0 }}"
{%- endfor %}
{%- endif %}

record state =
{%- for field in fields %}
  {{ field }}
{%- endfor %}

lemmas fields = state.splits state.select_convs state.update_convs
{%- if let Some((name, body)) = invariant %}

abbreviation (input) {{ name }} :: "state ⇒ bool" where
  "{{ name }} ≡ «{{ body }}»"
{%- endif %}
{% if !is_proved %}
text ‹The outline is not proved. It follows from the obligations assumed below, each of which is a
  subgoal of ‹oghoare› or the contradiction between two exclusive assertions.›
{% endif %}
theorem outline:
{%- if !assumed.is_empty() %}
  assumes {{ assumed.join(" ") }}
  shows
{%- endif %}
  "∥- {{ pre }}
  COBEGIN
{%- for thread in threads %}
{%- if !loop.first %}
  ∥
{%- endif %}
{%- for line in thread %}
    {{ line }}
{%- endfor %}
{%- endfor %}
  COEND
  {{ post }}"
  by oghoare_opaque (obligations (fields){% if has_obligations %} obligations{% endif %}{% if !assumed.is_empty() %} assms{% endif %})
{%- if is_proved %}

lemmas partial_correctness = oghoare_sound [OF outline]  ― ‹the same with ‹∥=› for ‹∥-››
{%- endif %}
{%- if let Some(initial) = initial %}

lemma initial_state_exists:
  "{{ initial }} ∈ {{ pre }}"
  unfolding mem_Collect_eq fields by (fact initial_state)
{%- endif %}
{%- for exclusion in exclusions %}

lemma {{ exclusion.name }}_disjoint:
{%- if let Some(assumed) = exclusion.assumed %}
  assumes {{ assumed }}
  shows
{%- endif %}
  "{{ exclusion.assertions[0] }} ∩
   {{ exclusion.assertions[1] }} ⊆ {}"
  by (obligations (fields) {{ exclusion.fact }})
{%- if is_proved %}

text ‹No reachable configuration has a thread at each of these two assertions.›

lemmas {{ exclusion.name }}_exclusive = exclusiveI [OF outline {{ exclusion.name }}_disjoint]
{%- endif %}
{%- endfor %}

certified {{ theorems.join(" ") }}

end
