context
begin
{% for (binding, name) in locations %}
private abbreviation (input) {{ binding }} :: L where "{{ name }} ≡ {{ loop.index0 }}"
{%- endfor %}
{% for abbreviation in abbreviations %}
private abbreviation (input) {{ abbreviation }}
{%- endfor %}
{%- if !distinct.is_empty() %}

lemma {% for fact in distinct %}{% if !loop.first %} and {% endif %}ne{{ loop.index }}: "{{ fact }}"{% endfor %}
  by simp_all
{%- endif %}
{%- if let Some((constant, memory, statement)) = start %}
{% if weak %}
definition {{ constant }} where "{{ constant }} = {{ memory }}"
{% endif %}
lemma initial_state: "{{ statement }}"
  by (simp{% if weak %} add: evaluation sample_simps [OF {{ constant }}_def] del: vacuous cong: range_first{% endif %})
{%- endif %}
