{%- import "theory/locations.thy" as locations -%}
context
begin
{%- call locations::declare(names, "private ") %}{% endcall %}
{% for abbreviation in abbreviations %}
{{ abbreviation }}
{%- endfor %}
{%- if !distinct.is_empty() %}

lemma {%- for fact in distinct %}
  {% if !loop.first %}and {% endif %}distinct{{ loop.index }}: {{ fact.as_argument() }}
{%- endfor %}
  by simp_all
{%- endif %}
{%- if let Some(initial) = initial_state %}
{% if let Some(memory) = initial.memory %}
definition {{ initial.constant }} where
  "{{ initial.constant }} = {{ memory.at_column(20) }}"
{% endif %}
lemma initial_state:
  "{{ initial.proposition.at_column(3) }}"
  by (simp{% if names.is_parametric() %} add: range_unfold{% endif %}{% if initial.memory.is_some() %} add: {{ names.model_prefix() }}evaluation {{ names.model_prefix() }}sample_simps [OF {{ initial.constant }}_def] del: vacuous cong: range_first{% endif %})
{%- endif %}
