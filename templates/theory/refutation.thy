lemma {{ lemma }}: "¬ {{ statement }}"
proof
{%- if let Some(memory) = memory %}
  define σ where "σ = {{ memory.at_column(22) }}"
{%- endif %}
  assume {{ statement }}
  from this {%- if !values.is_empty() %} [{% for value in values %}{% if !loop.first %}, {% endif %}THEN spec [of _ {{ value.as_argument() }}]{% endfor %}]{% endif %}
  show False
    by (simp{% if is_parametric %} add: range_unfold{% endif %}{% if memory.is_some() %} add: {{ prefix }}evaluation {{ prefix }}sample_simps [OF σ_def] del: vacuous cong: range_first{% endif %})
qed
