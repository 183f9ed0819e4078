lemma {{ name }}:
{{ statement }}
proof -
{%- for step in steps %}
  {{ step }}
{%- endfor %}
  show ?thesis
    using assms {%- for fact in facts %} {{ fact }}{% endfor %}
    unfolding assertion_iffs {%- for equation in equations %} {{ equation }}{% endfor %}
    by satx
qed
